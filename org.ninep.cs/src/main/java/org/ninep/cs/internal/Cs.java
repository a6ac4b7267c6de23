package org.ninep.cs.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.ninep.cs.ConnectionServer;
import org.ninep.cs.internal.host.Machine;
import org.ninep.cs.internal.ndb.DatabaseFiles;
import org.ninep.cs.internal.ndb.DatabaseSearch;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.DialString;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The connection server. Any thread may call it.
 *
 * <p>A query is first tried on the caller's thread, with a small allowance of work and no leave to
 * block. That settles nearly all of them. Any other is started afresh in the {@link Background}.
 */
public final class Cs implements ConnectionServer, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Cs.class);
  private static final long INLINE_PAIRS = 2_000;

  private final LiveDatabase files;
  private final Fallbacks fallbacks;
  private final Lookups atOnce;
  private final Background background;
  private final LongAdder queries = new LongAdder();
  private final LongAdder refused = new LongAdder();
  private volatile CsSettings settings;

  /** Reads the database, and is then ready. It owns the timer. */
  Cs(CsSettings settings, Machine machine, ScheduledExecutorService timer) throws IOException {
    this.settings = settings;
    this.files = new LiveDatabase(settings.ndb(), settings.databaseBytes());
    this.fallbacks = new Fallbacks(machine, this::settings);
    this.atOnce = fallbacks.atOnce();
    this.background = new Background(timer, this::settings);
  }

  /** Changes the settings. Another database is read in the background, until the stage ends. */
  CompletableFuture<Void> configure(CsSettings changed) {
    settings = changed;
    return files.use(changed.ndb(), changed.databaseBytes());
  }

  CsSettings settings() {
    return settings;
  }

  Fallbacks fallbacks() {
    return fallbacks;
  }

  @Override
  public CompletableFuture<List<DialString>> translate(String address) {
    return report(address, addresses(address, Translation::address));
  }

  /** Cancelling the result spares the work, if that has not begun. */
  @Override
  public CompletableFuture<List<String>> query(String text) {
    String query = withoutLineEnd(text);
    if (query.equals("refresh")) {
      return report(query, background.after(files::refresh, List.of()));
    }
    String net = settings.net();
    return report(
        query, query.startsWith("!") ? entries(query) : addresses(query, found -> found.line(net)));
  }

  private static String withoutLineEnd(String text) {
    int end = text.length();
    while (end > 0 && "\r\n\0".indexOf(text.charAt(end - 1)) >= 0) {
      end--;
    }
    return text.substring(0, end);
  }

  private CompletableFuture<List<String>> entries(String query) {
    try {
      checkSize(query);
      return completedFuture(EntryQuery.answer(search(INLINE_PAIRS), query.substring(1)));
    } catch (NinepException e) {
      return failedFuture(e);
    } catch (DatabaseSearch.TooLong e) {
      return background.lengthy(
          () -> EntryQuery.answer(search(Long.MAX_VALUE), query.substring(1)));
    }
  }

  private <T> CompletableFuture<List<T>> addresses(String query, Function<Translation, T> form) {
    try {
      checkSize(query);
      return completedFuture(addresses(query, search(INLINE_PAIRS), atOnce, form));
    } catch (NinepException e) {
      return failedFuture(e);
    } catch (DatabaseSearch.TooLong | Fallbacks.WouldBlock e) {
      return background.blocking(
          query, () -> addresses(query, search(Long.MAX_VALUE), fallbacks, form));
    }
  }

  private <T> List<T> addresses(
      String query, DatabaseSearch search, Lookups lookups, Function<Translation, T> form)
      throws NinepException {
    return new AddressQuery(search, lookups, settings.limits().addresses())
        .translate(query).stream().map(form).toList();
  }

  private DatabaseSearch search(long allowance) {
    return files.current().search(allowance);
  }

  private void checkSize(String query) throws NinepException {
    int limit = settings.limits().queryBytes();
    if (query.getBytes(UTF_8).length > limit) {
      throw NinepException.overLimit("bytes in a query (max.query.bytes)", limit);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback cannot fail.
  private <T> CompletableFuture<List<T>> report(String query, CompletableFuture<List<T>> result) {
    queries.increment();
    result.whenComplete(
        (answers, error) -> {
          if (error != null) {
            refused.increment();
          }
          if (settings.verbose()) {
            log(query, answers, error);
          }
        });
    return result;
  }

  private static void log(String query, @Nullable List<?> answers, @Nullable Throwable error) {
    String asked = Printable.excerpt(query);
    if (error != null) {
      LOG.info("{}: {}", asked, Printable.escape(NinepException.from(error).getMessage()));
    } else if (answers != null) {
      answers.forEach(answer -> LOG.info("{} -> {}", asked, Printable.escape(answer.toString())));
    }
  }

  /** Returns the lines of {@code .status}, each a key and its values. */
  List<List<String>> status() {
    DatabaseFiles current = files.current();
    List<List<String>> lines = new ArrayList<>();
    current.names().forEach(name -> lines.add(List.of("file", name)));
    current.warnings().forEach(text -> lines.add(List.of("warning", Printable.escape(text))));
    lines.add(List.of("entries", Integer.toString(current.size())));
    lines.add(List.of("entries.bytes", Long.toString(current.bytes())));
    lines.add(List.of("queries", queries.toString()));
    lines.add(List.of("refused", refused.toString()));
    lines.add(List.of("waiting", Integer.toString(background.waiting())));
    lines.addAll(fallbacks.status());
    return lines;
  }

  @Override
  public void close() {
    files.close();
    background.close();
  }
}
