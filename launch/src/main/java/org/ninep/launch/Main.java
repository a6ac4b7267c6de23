package org.ninep.launch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Printable;
import org.osgi.framework.BundleException;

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
    } catch (StartFailure | IOException | BundleException e) {
      System.err.println("ninep: " + Printable.escape(String.valueOf(e.getMessage())));
      status = 1;
    }
    System.exit(status);
  }

  private static void run(Flags flags)
      throws StartFailure, IOException, BundleException, InterruptedException {
    if (flags.help || flags.version) {
      System.out.print(
          flags.help
              ? flags.usage()
              : "ninep " + Main.class.getPackage().getImplementationVersion() + "\n");
      return;
    }
    if (flags.stdio != null) {
      System.setOut(System.err); // Standard output is the connection.
    }
    Container container = new Container(home(), state(flags), flags);
    Runtime.getRuntime().addShutdownHook(new Thread(container::close, "ninep-shutdown"));
    List<String> addresses = container.start();
    System.err.println(
        "ninep: ready" + (addresses.isEmpty() ? "" : " at ") + String.join(" ", addresses));
    container.run();
  }

  /** Any number of servers may run on standard input, so by default they keep nothing. */
  private static State state(Flags flags) throws IOException, StartFailure {
    if (flags.state != null) {
      return State.at(Path.of(flags.state));
    }
    return flags.stdio != null
        ? State.temporary()
        : State.at(
            State.standard(System.getenv(), Host.namespace(Objects.toString(flags.namespace, ""))));
  }

  /** Starts and stops in a folder of its own, to load the classes that a start needs. */
  private static void rehearse()
      throws StartFailure, IOException, BundleException, InterruptedException {
    State state = State.temporary();
    String rules =
        Files.writeString(state.folder().resolve("plumbing"), "include basic\n").toString();
    Flags flags =
        Flags.parse(
            "--headless", "--no-dns", "-p", rules, "--namespace", state.folder().toString());
    try (Container container = new Container(home(), state, flags)) {
      container.start();
    }
  }

  private static Path home() {
    return Path.of(System.getProperty("ninep.home", "."));
  }
}
