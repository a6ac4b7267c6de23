package org.ninep.launch;

import java.io.IOException;
import java.util.List;
import org.ninep.gogo.internal.OneShot;
import org.ninep.gogo.internal.io.Launcher;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.protocol.client.Dialer;

/** {@code ninep COMMAND ARGS...}: one shell command against a running server, with no framework. */
public final class Command implements Launcher {
  private static final String PROVIDER_KEY = "java.nio.channels.spi.SelectorProvider";
  private static final String LINUX_PROVIDER = "sun.nio.ch.EPollSelectorProvider";

  private Command() {}

  /** Runs the command, and exits with its status. */
  public static void main(String[] args) throws IOException {
    nameSelectorProvider();
    if (Boolean.getBoolean("ninep.rehearsal")) {
      CommandRehearsal.run(new Command());
      System.exit(0);
    }
    System.exit(OneShot.run(new Command(), Dialer.standard(), List.of(args)));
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

  @Override
  public String version() {
    return String.valueOf(Command.class.getPackage().getImplementationVersion());
  }

  @Override
  public Syntax serverSyntax() {
    return Flags.SYNTAX;
  }
}
