package org.ninep.listener.internal;

import java.util.function.Supplier;
import org.ninep.protocol.Stat;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.User;

/** {@code /.status}: who is connected is the owner's business alone. */
record StatusFile(Supplier<String> text) implements FileTree {
  @Override
  public Node root() {
    return Node.text(Stat.of(0, ".status", 0444, Host.user()), text);
  }

  @Override
  public boolean admits(User user) {
    return user.hostOwner();
  }
}
