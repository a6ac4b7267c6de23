package org.ninep.gogo.internal.shell;

import org.apache.felix.service.command.Descriptor;
import org.ninep.gogo.internal.command.Summaries;

/**
 * What Gogo's {@code help} prints. It looks only for methods named like a command, and accepts
 * {@code get} before the name, which {@code 9p} needs. Gogo never calls these: it would turn {@code
 * 007} into 7 on the way, so the commands are {@link org.apache.felix.service.command.Function}s.
 */
public interface Manual {
  /** Ends each description. */
  String MORE = " Its --help says more.";

  @Descriptor(Summaries.REGQUERY + MORE)
  default void regquery() {}

  @Descriptor(Summaries.REGISTER + MORE)
  default void register() {}

  @Descriptor(Summaries.REGSET + MORE)
  default void regset() {}

  @Descriptor(Summaries.UNREGISTER + MORE)
  default void unregister() {}

  @Descriptor(Summaries.REGWATCH + MORE)
  default void regwatch() {}

  @Descriptor(Summaries.REGEXPORT + MORE)
  default void regexport() {}

  @Descriptor(Summaries.REGIMPORT + MORE)
  default void regimport() {}

  @Descriptor(Summaries.CSQUERY + MORE)
  default void csquery() {}

  @Descriptor(Summaries.PLUMB + MORE)
  default void plumb() {}

  @Descriptor(Summaries.PLUMBWATCH + MORE)
  default void plumbwatch() {}

  @Descriptor(Summaries.RULES + MORE)
  default void rules() {}

  @Descriptor(Summaries.NINEP + MORE)
  default void get9p() {}

  @Descriptor(Summaries.STATUS + MORE)
  default void status() {}

  @Descriptor(Summaries.USERS + MORE)
  default void users() {}

  @Descriptor(Summaries.ADDUSER + MORE)
  default void adduser() {}

  @Descriptor(Summaries.DELUSER + MORE)
  default void deluser() {}

  @Descriptor(Summaries.MOUNT + MORE)
  default void mount() {}

  @Descriptor(Summaries.UNMOUNT + MORE)
  default void unmount() {}

  @Descriptor(Summaries.NS + MORE)
  default void ns() {}
}
