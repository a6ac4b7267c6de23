package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.RemoteFile;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Fid;

/** Writes {@code stop} to the server's control file, and waits for its process to end. */
final class StopCommand implements Subcommand {
  private static final Option TIMEOUT =
      Option.valued("-t", "SECONDS", "Fail if it has not gone by then; the default is 60.");
  private static final long POLL_MILLIS = 20;

  @Override
  public Syntax syntax() {
    return new Syntax("stop", "Stop the local server, and wait until it has gone.")
        .explain("Only the user that the server runs as may stop it.")
        .with(TIMEOUT, ServerOptions.NAMESPACE);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    long deadline = System.nanoTime() + given.seconds(TIMEOUT, Duration.ofMinutes(1)).toNanos();
    RemoteFile root = call.locate("/");
    Optional<ProcessHandle> process = process(root);
    RemoteFile control = root.resolve(".ctl");
    if (!control.exists()) {
      throw new NinepException("this server cannot be stopped by a command; send it SIGTERM");
    }
    Client client = root.root().client();
    Fid file = control.open(OpenMode.OWRITE);
    try {
      file.write(0, "stop\n".getBytes(UTF_8));
    } catch (IOException e) {
      // A server that is quick may hang up before it answers.
      if (client.isOpen()) {
        throw e;
      }
    }
    CompletableFuture<?> hungUp = client.closed().toCompletableFuture();
    while (!hungUp.isDone() || (process.isPresent() && isRunning(process.get()))) {
      if (System.nanoTime() - deadline > 0) {
        throw new NinepException("the server was told to stop, but is still running; see its log");
      }
      try {
        Thread.sleep(POLL_MILLIS);
      } catch (InterruptedException e) {
        throw new InterruptedIOException();
      }
    }
  }

  /** The number means another process, or none, if the server is in a container. */
  private static Optional<ProcessHandle> process(RemoteFile root) throws IOException {
    return root.resolve(".status").lines().stream()
        .filter(line -> line.matches("pid [0-9]{1,18}"))
        .findFirst()
        .flatMap(line -> ProcessHandle.of(Long.parseLong(line.substring("pid ".length()))))
        .filter(process -> !process.equals(ProcessHandle.current()))
        .filter(process -> process.info().command().orElse("").contains("java"));
  }

  /** Java counts a process as alive until its parent has collected it, which may be never. */
  private static boolean isRunning(ProcessHandle process) {
    try {
      String status = Files.readString(Path.of("/proc/" + process.pid() + "/status"));
      return process.isAlive()
          && !(status.contains("State:\tZ") && status.contains("Threads:\t1\n"));
    } catch (IOException notLinux) {
      return process.isAlive() && process.info().command().isPresent();
    }
  }
}
