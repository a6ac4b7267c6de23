package org.ninep.gogo.internal.command;

import org.apache.felix.service.command.Descriptor;

/**
 * What Gogo's {@code help} prints. It looks only for methods named like a command, and accepts
 * {@code get} before the name, which {@code 9p} needs. Gogo never calls these: it would turn {@code
 * 007} into 7 on the way, so the commands are {@link org.apache.felix.service.command.Function}s.
 */
public interface GogoHelp {
  /** Ends each description. */
  String MORE = " Its --help says more.";

  @Descriptor(Plumb.SUMMARY + MORE)
  default void plumb() {}

  @Descriptor(Plumbwatch.SUMMARY + MORE)
  default void plumbwatch() {}

  @Descriptor(Plumblog.SUMMARY + MORE)
  default void plumblog() {}

  @Descriptor(RulesCommand.SUMMARY + MORE)
  default void rules() {}

  @Descriptor(Regquery.SUMMARY + MORE)
  default void regquery() {}

  @Descriptor(Register.SUMMARY + MORE)
  default void register() {}

  @Descriptor(Regset.SUMMARY + MORE)
  default void regset() {}

  @Descriptor(Regunset.SUMMARY + MORE)
  default void regunset() {}

  @Descriptor(Unregister.SUMMARY + MORE)
  default void unregister() {}

  @Descriptor(Regwait.SUMMARY + MORE)
  default void regwait() {}

  @Descriptor(Regwatch.SUMMARY + MORE)
  default void regwatch() {}

  @Descriptor(Regexport.SUMMARY + MORE)
  default void regexport() {}

  @Descriptor(Regimport.SUMMARY + MORE)
  default void regimport() {}

  @Descriptor(Csquery.SUMMARY + MORE)
  default void csquery() {}

  @Descriptor(NineP.SUMMARY + MORE)
  default void get9p() {}

  @Descriptor(StatusCommand.SUMMARY + MORE)
  default void status() {}

  @Descriptor(UsersCommand.SUMMARY + MORE)
  default void users() {}

  @Descriptor(Adduser.SUMMARY + MORE)
  default void adduser() {}

  @Descriptor(Deluser.SUMMARY + MORE)
  default void deluser() {}

  @Descriptor(MountCommand.SUMMARY + MORE)
  default void mount() {}

  @Descriptor(Unmount.SUMMARY + MORE)
  default void unmount() {}

  @Descriptor(Ns.SUMMARY + MORE)
  default void ns() {}

  @Descriptor(VersionCommand.SUMMARY + MORE)
  default void version() {}
}
