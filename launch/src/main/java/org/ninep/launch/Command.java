package org.ninep.launch;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.channels.SocketChannel;
import java.util.List;
import org.ninep.gogo.internal.OneShot;
import org.ninep.gogo.internal.io.Launcher;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.support.Threads;

/** {@code ninep COMMAND ARGS...}: one shell command against a running server, with no framework. */
public final class Command implements Launcher {
  private static final String PROVIDER_KEY = "java.nio.channels.spi.SelectorProvider";
  private static final String LINUX_PROVIDER = "sun.nio.ch.EPollSelectorProvider";

  private Command() {}

  /** Runs the command, and exits with its status. */
  public static void main(String[] args) throws IOException {
    nameSelectorProvider();
    Threads.start("sockets", new SocketWarmUp());
    if (Boolean.getBoolean("ninep.rehearsal")) {
      CommandRehearsal.run(new Command());
      System.exit(0);
    }
    int status = OneShot.run(new Command(), Dialer.standard(), List.of(args));
    // From Java 21 on, System.exit starts the logging system, which takes as long as the command.
    if (status != 0) {
      System.exit(status);
    }
  }

  /**
   * Before its first socket, Java searches every jar and module for a provider of channels, unless
   * one is named. That search takes a seventh of a command's time, and ends at this default.
   */
  private static void nameSelectorProvider() {
    if (Class.forName(Object.class.getModule(), LINUX_PROVIDER) != null) {
      System.getProperties().putIfAbsent(PROVIDER_KEY, LINUX_PROVIDER);
    }
  }

  /**
   * Java's first Unix socket sets up its security providers, which takes a quarter of a command's
   * time. Another core can do that while this one reads the command line. It is no lambda, since
   * the first of those is slow too.
   */
  private static final class SocketWarmUp implements Runnable {
    @Override
    public void run() {
      try {
        SocketChannel.open(StandardProtocolFamily.UNIX).close();
      } catch (IOException | UnsupportedOperationException e) {
        return; // The command's own socket will fail in the same way, and it will say so.
      }
    }
  }

  @Override
  public String version() {
    return String.valueOf(Command.class.getPackage().getImplementationVersion());
  }

  @Override
  public Syntax serverSyntax() {
    return Flags.SYNTAX;
  }
}
