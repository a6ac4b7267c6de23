package org.ninep.launch;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.channels.SocketChannel;
import java.util.List;
import org.ninep.gogo.internal.OneShot;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.server.Server;

/** {@code ninep COMMAND ARGS...}: one shell command against a running server, with no framework. */
public final class Command {
  private Command() {}

  /** Runs the command, and exits with its status. */
  public static void main(String[] args) throws IOException {
    if (Boolean.getBoolean("ninep.rehearsal")) {
      rehearse();
      return;
    }
    System.exit(OneShot.run(Dialer.standard(), List.of(args)));
  }

  /** Loads the classes that a command needs, against an empty server of its own. */
  private static void rehearse() throws IOException {
    SocketChannel.open(StandardProtocolFamily.UNIX).close();
    try (Server server = new Server()) {
      Dialer dialer = Dialer.of(server);
      OneShot.run(dialer, List.of("9p", "ls", "/"));
      OneShot.run(dialer, List.of("plumb", "file"));
      OneShot.run(dialer, List.of("regquery", "a", "b"));
    }
  }
}
