package org.ninep.auth.internal;

import org.ninep.auth.internal.p9any.KeysHandle;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Stats;
import org.ninep.protocol.tree.TreeName;
import org.ninep.protocol.tree.User;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Serves {@code /.dp9ik}, through which the person who runs the server changes its users. */
@Component
@TreeName(KeysTree.NAME)
public final class KeysTree implements FileTree {
  static final String NAME = ".dp9ik";

  private final Node file;

  /** Starts once the files have been checked. */
  @Activate
  public KeysTree(@Reference Logins logins) {
    // The owner may attach under any name, so it is admits that guards the file, and not its mode.
    file = Node.file(Stats.file(NAME, 0666), () -> new KeysHandle(logins.p9any().keys()));
  }

  @Override
  public Node root() {
    return file;
  }

  @Override
  public boolean admits(User user) {
    return user.hostOwner();
  }
}
