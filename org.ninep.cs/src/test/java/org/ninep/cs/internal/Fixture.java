package org.ninep.cs.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.ninep.cs.internal.host.Machine;
import org.ninep.protocol.NinepException;

/** A cs on a database in a folder, whose host and clock the test controls. */
final class Fixture implements AutoCloseable {
  static final CsSettings.Limits LIMITS =
      new CsSettings.Limits(4096, 2, Duration.ofSeconds(10), Duration.ofDays(1), 8, 100, 1 << 20);

  final Path folder;
  final Cs cs;
  final List<String> asked = new CopyOnWriteArrayList<>();
  final Semaphore hanging = new Semaphore(0);
  final CompletableFuture<Void> release = new CompletableFuture<>();
  private final List<Runnable> deadlines = new CopyOnWriteArrayList<>();

  Fixture(Path folder, String ndb) throws IOException {
    this.folder = folder;
    save("ndb", ndb);
    cs = new Cs(settings("here", true, LIMITS), new FakeMachine(), new ManualTimer());
  }

  CsSettings settings(String sysname, boolean dns, CsSettings.Limits limits) {
    return new CsSettings(folder.resolve("ndb"), 16 << 20, "/net", sysname, dns, false, limits);
  }

  void save(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  List<String> ask(String query) {
    return cs.query(query).join();
  }

  /** Returns the answers without the {@code /net/tcp/clone} before each. */
  List<String> tcp(String query) {
    return ask(query).stream().map(line -> line.replace("/net/tcp/clone ", "")).toList();
  }

  String refusal(String query) {
    return refusal(cs.query(query));
  }

  static String refusal(CompletableFuture<?> result) {
    return result
        .handle(
            (ok, error) -> error == null ? "gave " + ok : NinepException.from(error).getMessage())
        .join();
  }

  List<String> status(String key) {
    return cs.status().stream()
        .filter(line -> line.get(0).equals(key))
        .map(line -> String.join(" ", line.subList(1, line.size())).replace(folder + "/", ""))
        .toList();
  }

  void passDeadlines() {
    deadlines.forEach(Runnable::run);
  }

  @Override
  public void close() {
    release.complete(null);
    cs.close();
  }

  private final class ManualTimer extends ScheduledThreadPoolExecutor {
    ManualTimer() {
      super(1);
    }

    @Override
    public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
      deadlines.add(task);
      return super.schedule(task, 1, TimeUnit.DAYS);
    }
  }

  private final class FakeMachine implements Machine {
    @Override
    public String name() {
      return "here.example.com";
    }

    @Override
    public List<String> addresses(String host) {
      asked.add(host);
      if (host.startsWith("slow")) {
        hanging.release();
        release.join();
      }
      return host.endsWith(".example.com") ? List.of("192.0.2.200") : List.of();
    }

    @Override
    public OptionalInt port(String protocol, String service) {
      return service.equals("ssh") && protocol.equals("tcp")
          ? OptionalInt.of(22)
          : OptionalInt.empty();
    }
  }
}
