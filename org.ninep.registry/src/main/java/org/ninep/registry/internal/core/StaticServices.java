package org.ninep.registry.internal.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Attrdb;
import org.ninep.protocol.text.FileLimit;
import org.ninep.registry.internal.catalog.HeapTally;
import org.ninep.registry.store.Stored;

/**
 * The services of an attrdb(6) file: each entry that has {@code service=name}. It never changes
 * once read.
 */
public final class StaticServices {
  /** No services. */
  public static final StaticServices NONE = new StaticServices("");

  private static final String SERVICE = "service";
  private static final int WARNINGS = 20;

  /** How many services may be on their way to the store, each with room that it may not need. */
  private static final int UNDER_WAY = 4096;

  private final String file;
  private final List<Item> items;
  private final Problems badLines;

  private record Item(int line, String name, List<String> pairs) {}

  private StaticServices(String file) {
    this.file = file;
    items = new ArrayList<>();
    badLines = new Problems();
  }

  /**
   * Reads a file, which may take any time. Its bad lines are reported by {@link #load}.
   *
   * @param limit the most heap that its services may take
   */
  public static StaticServices read(Path file, long limit) throws NinepException {
    byte[] content = new FileLimit("a quarter of max.database.bytes", limit / 4).read(file);
    return parse(file.toString(), content, limit);
  }

  /** Parses the lines of a file. */
  public static StaticServices parse(String file, List<String> lines) throws NinepException {
    return parse(file, String.join("\n", lines).getBytes(UTF_8), Long.MAX_VALUE);
  }

  private static StaticServices parse(String file, byte[] content, long limit)
      throws NinepException {
    StaticServices read = new StaticServices(file);
    HeapTally tally = new HeapTally();
    Attrdb.forEachEntry(
        file,
        content,
        read.badLines::add,
        entry -> {
          read.add(entry, tally);
          if (tally.bytes() > limit) {
            throw new NinepException(
                file
                    + ": too large: over the limit of "
                    + limit
                    + " bytes of heap (max.database.bytes)",
                NinepException.ENOSPC);
          }
        });
    return read;
  }

  private void add(Attrdb.Entry entry, HeapTally tally) {
    Attrdb.Pair name = null;
    List<String> pairs = new ArrayList<>();
    for (Attrdb.Pair pair : entry.pairs()) {
      if (!pair.attr().equals(SERVICE)) {
        pairs.add(pair.attr());
        pairs.add(pair.value());
      } else if (name == null) {
        name = pair;
      }
    }
    if (name != null) {
      tally.addService(name.value());
      items.add(new Item(name.line(), name.value(), tally.addPairs(pairs)));
    }
  }

  /**
   * Makes these the server's static services, in place of any earlier ones, and waits for that.
   *
   * @return the first few problems, each as {@code file:line: cause}; the rest is loaded
   */
  public List<String> load(Services services, String owner) {
    Problems problems = new Problems();
    badLines.first.forEach(problems::add);
    problems.count = badLines.count;
    ServiceMirror mirror = services.mirror();
    List<String> earlier = mirror.statics;
    mirror.statics = items.stream().map(Item::name).sorted().toList();
    Queue<Loading> unfinished = new ArrayDeque<>();
    // Those that leave go first, to make room.
    for (String name : earlier) {
      Stored service = mirror.current(name);
      if (service != null && !mirror.isStatic(name)) {
        unfinished.add(
            new Loading(name, services.removeIf(Ref.to(service), StaticServices::isStatic)));
      }
    }
    Set<String> names = new HashSet<>();
    for (Item item : items) {
      CompletableFuture<Void> done =
          names.add(item.name)
              ? put(services, item.name, owner, item.pairs)
              : failedFuture(taken(item.name, "an earlier entry"));
      if (!done.isDone() || done.isCompletedExceptionally()) {
        unfinished.add(new Loading(file + ":" + item.line, done));
      }
      while (unfinished.size() > UNDER_WAY) {
        unfinished.remove().finish(problems);
      }
    }
    unfinished.forEach(loading -> loading.finish(problems));
    if (problems.count > WARNINGS) {
      problems.first.add(file + ": " + (problems.count - WARNINGS) + " more problems");
    }
    return problems.first;
  }

  private static CompletableFuture<Void> put(
      Services services, String name, String owner, List<String> pairs) {
    Edit edit =
        current -> {
          Stored fresh = services.create(name, owner, pairs, true);
          if (current == null) {
            return fresh;
          } else if (!isStatic(current)) {
            throw taken(name, "a service of " + Printable.excerpt(current.owner()));
          }
          boolean same = current.pairs().equals(fresh.pairs());
          return same ? current : services.rewrite(current, owner, fresh.pairs());
        };
    return services.editor().submit(name, edit);
  }

  private static boolean isStatic(Stored service) {
    return service.lifetime() == Stored.Lifetime.STATIC;
  }

  private static NinepException taken(String name, String by) {
    return new NinepException("the name " + Printable.excerpt(name) + " is taken by " + by);
  }

  /** Counts problems, and keeps the first few. */
  private static final class Problems {
    final List<String> first = new ArrayList<>();
    long count;

    void add(String problem) {
      if (++count <= WARNINGS) {
        first.add(problem);
      }
    }
  }

  private record Loading(String place, CompletableFuture<Void> done) {
    void finish(Problems problems) {
      try {
        done.join();
      } catch (CompletionException e) {
        problems.add(place + ": " + NinepException.from(e).getMessage());
      }
    }
  }
}
