package org.ninep.cs.internal.host;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.ninep.cs.AddressSource;
import org.ninep.cs.internal.ndb.Ip;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Workers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One {@link AddressSource}, kept on its own threads. Any thread may ask it. */
public final class GuardedSource implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(GuardedSource.class);
  private static final int THREADS = 16;

  private final String name;
  private final AddressSource source;
  private final List<String> domains;
  private final Workers workers;
  private final AtomicInteger late = new AtomicInteger();
  private final AtomicBoolean failing = new AtomicBoolean();

  /** Wraps a source that knows some domains, or any name if there are none. */
  public GuardedSource(String name, AddressSource source, List<String> domains) {
    this.name = name;
    this.source = source;
    this.domains = domains.stream().map(d -> dotted(d.replaceFirst("^\\.", ""))).toList();
    this.workers = new Workers("cs-source", THREADS);
  }

  private static String dotted(String name) {
    return "." + name.toLowerCase(Locale.ROOT);
  }

  /** Returns what the source says of a host in time; nothing if it fails. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback cannot fail.
  public List<String> addresses(String host, Duration patience) {
    boolean concerned = domains.isEmpty() || domains.stream().anyMatch(dotted(host)::endsWith);
    if (!concerned || late.get() > 0) {
      return List.of();
    }
    CompletableFuture<List<String>> answer = new CompletableFuture<>();
    try {
      workers.execute(() -> ask(host, answer));
      List<String> addresses = answer.get(patience.toNanos(), TimeUnit.NANOSECONDS);
      failing.set(false);
      return addresses;
    } catch (TimeoutException e) {
      late.incrementAndGet();
      answer.whenComplete((result, error) -> late.decrementAndGet());
      return failed("no answer in " + patience.toMillis() + " ms");
    } catch (ExecutionException | RejectedExecutionException e) {
      return failed(NinepException.from(e).getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return List.of();
    }
  }

  private void ask(String host, CompletableFuture<List<String>> answer) {
    try {
      answer.complete(source.addresses(host).stream().map(a -> Ip.of(a).toString()).toList());
    } catch (Throwable e) {
      answer.completeExceptionally(e);
    }
  }

  /** Logs only the first of a run of failures, since clients decide how many there are. */
  private List<String> failed(String cause) {
    if (!failing.getAndSet(true)) {
      LOG.warn("address source {}: {}", Printable.escape(name), Printable.escape(cause));
    }
    return List.of();
  }

  /** Returns the words that describe it in {@code .status}. */
  public List<String> status() {
    return List.of(name, late.get() > 0 ? "late" : failing.get() ? "failing" : "ok");
  }

  @Override
  public void close() {
    workers.close();
  }
}
