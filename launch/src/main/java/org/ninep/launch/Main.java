package org.ninep.launch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.Security;
import org.ninep.protocol.support.FileWatch;
import org.ninep.protocol.support.Host;

/** {@code ninep FLAG...}: starts Felix with ninep's bundles, and runs until it stops. */
public final class Main {
  private Main() {}

  /** Runs the server. A failure to start is one line on standard error, and the status 1. */
  public static void main(String[] args) throws InterruptedException {
    int status = 0;
    try {
      if (Boolean.getBoolean("ninep.rehearsal")) {
        rehearse();
      } else {
        run(Flags.parse(args));
      }
    } catch (StartFailure | IOException | InvalidPathException e) {
      Log.announce("ninep: " + e.getMessage());
      status = 1;
    }
    System.exit(status);
  }

  private static void run(Flags flags) throws StartFailure, IOException, InterruptedException {
    if (flags.help()) {
      System.out.print(Flags.SYNTAX.help(""));
      return;
    } else if (flags.version()) {
      System.out.println("ninep " + Main.class.getPackage().getImplementationVersion());
      return;
    }
    prepareProcess(flags);
    Container container = new Container(home(), state(flags), flags);
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(container::close, "ninep-shutdown"));
    } catch (IllegalStateException alreadyEnding) {
      container.close();
      return;
    }
    try {
      announce(container.start());
      container.run();
    } catch (StartFailure | IOException | RuntimeException e) {
      // A stop in the middle of the start makes whatever came next fail, which is no news.
      if (!container.isStopping()) {
        throw e;
      }
    }
  }

  private static void prepareProcess(Flags flags) {
    Log.configure();
    if (flags.headless()) {
      Log.addTimes();
      Hangups.handle(FileWatch::readAllAgain);
    }
    if (flags.stdio() != null) {
      System.setOut(System.err); // Standard output is the connection.
    }
    // cs gives what the host's resolver says now, and Java would keep its answers for a while.
    Security.setProperty("networkaddress.cache.ttl", "0");
    Security.setProperty("networkaddress.cache.negative.ttl", "0");
  }

  private static void announce(Container.Serving serving) {
    String addresses = String.join(" ", serving.addresses());
    Log.announce("ninep: ready" + (addresses.isEmpty() ? "" : " at ") + addresses);
    serving
        .namespace()
        .flatMap(
            folder -> NamespaceHint.of(folder, Host.namespace(""), System.getenv(), Host.user()))
        .ifPresent(Log::announce);
  }

  /** Any number of servers may run on standard input, so by default they keep nothing. */
  private static State state(Flags flags) throws StartFailure {
    String named = flags.state();
    if (named != null) {
      return State.at(Path.of(named));
    }
    return flags.stdio() != null
        ? State.temporary()
        : State.at(State.standard(System.getenv(), Host.namespace(flags.namespace())));
  }

  /** Starts and stops in a folder of its own, to load the classes that a start needs. */
  private static void rehearse() throws StartFailure, IOException, InterruptedException {
    State state = State.temporary();
    Path folder = state.folder();
    Files.writeString(state.etc().resolve(Pids.CS + ".cfg"), "dns = false\n");
    Flags flags =
        Flags.parse(
            "--headless",
            "--namespace=" + folder.resolve("ns"),
            "--plumbing=" + Files.writeString(folder.resolve("plumbing"), "include basic\n"),
            "--ndb=" + Files.writeString(folder.resolve("ndb"), "sys=a ip=192.0.2.1\n"),
            "--registry-db=" + Files.writeString(folder.resolve("services"), "service=a b=c\n"));
    prepareProcess(flags);
    try (Container container = new Container(home(), state, flags)) {
      announce(container.start());
    }
  }

  private static Path home() {
    return Path.of(System.getProperty("ninep.home", "."));
  }
}
