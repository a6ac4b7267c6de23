package org.ninep.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.Security;
import java.util.List;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.client.Fid;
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
    // While the framework stops, a thread may still ask a bundle that has gone for a class.
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          if (!container.isStopping()) {
            System.err.println("ERROR the thread " + thread.getName() + " failed");
            failure.printStackTrace();
          }
        });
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

  /** Starts and stops in a folder of its own, to load the classes that a server needs. */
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
      rehearseRequests(folder);
    }
  }

  /** A person waits for the first request too. */
  private static void rehearseRequests(Path folder) throws IOException {
    try (Client client = Dialer.posted(folder.resolve("ns")).local()) {
      Fid root = client.attach(Credentials.of(""), "");
      root.open("plumb/edit", OpenMode.OREAD); // So that no editor is started.
      String message = String.join("\n", "ninep", "", folder.toString(), "text", "", "5", "ndb:1");
      root.open("plumb/send", OpenMode.OWRITE).write(0, message.getBytes(UTF_8));
      for (List<String> query :
          List.of(List.of("registry/find", "b c"), List.of("net/cs", "tcp!a!9fs"))) {
        try (Fid file = root.open(query.get(0), OpenMode.ORDWR)) {
          file.write(0, query.get(1).getBytes(UTF_8));
          file.readAll();
        }
      }
    }
  }

  private static Path home() {
    return Path.of(System.getProperty("ninep.home", "."));
  }
}
