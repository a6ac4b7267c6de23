package org.ninep.listener.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;

/** {@code /.ctl}, to which the owner writes {@code stop}. */
record StopFile(Runnable stop) implements FileTree, Handle {
  @Override
  public Node root() {
    return Node.file(Stat.of(0, ".ctl", 0222, Host.user()), () -> this);
  }

  @Override
  public boolean admits(User user) {
    return user.hostOwner();
  }

  @Override
  public void write(Write request) throws NinepException {
    String word = new String(request.data(), UTF_8).strip();
    if (!word.equals("stop")) {
      throw new NinepException("unknown request " + Printable.excerpt(word) + ": expected stop");
    }
    request.done();
    stop.run();
  }
}
