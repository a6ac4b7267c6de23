package org.ninep.registry.internal.core;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Attrdb;
import org.ninep.protocol.text.SavedText;
import org.ninep.registry.store.Stored;

/** The services of an attrdb(6) file: each entry that has {@code service=name}. Immutable. */
public final class StaticServices {
  /** No services. */
  public static final StaticServices NONE = new StaticServices("", List.of(), List.of());

  private static final String SERVICE = "service";
  private static final int WARNINGS = 20;

  private final String file;
  private final List<Attrdb.Entry> entries;
  private final List<String> badLines;

  private StaticServices(String file, List<Attrdb.Entry> entries, List<String> badLines) {
    this.file = file;
    this.entries = entries;
    this.badLines = badLines;
  }

  /** Reads a file. Its bad lines are reported by {@link #load}. */
  public static StaticServices read(Path file) throws NinepException {
    List<String> badLines = new ArrayList<>();
    return parse(file.toString(), SavedText.read(file, badLines::add), badLines);
  }

  /** Parses the lines of a file. */
  public static StaticServices parse(String file, List<String> lines) {
    return parse(file, lines, new ArrayList<>());
  }

  private static StaticServices parse(String file, List<String> lines, List<String> badLines) {
    return new StaticServices(file, Attrdb.parse(file, lines, badLines::add), badLines);
  }

  /**
   * Makes these the server's static services, in place of any earlier ones, and waits for that.
   *
   * @return the first few problems, each as {@code file:line: cause}; the rest is loaded
   */
  public List<String> load(Services services, String owner) {
    List<String> problems = new ArrayList<>(badLines);
    Set<String> earlier = services.copy().statics;
    Set<String> names = ConcurrentHashMap.newKeySet(entries.size());
    services.copy().statics = names;
    List<Loading> unfinished = new ArrayList<>();
    for (Attrdb.Entry entry : entries) {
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
        CompletableFuture<Void> done =
            names.add(name.value())
                ? put(services, name.value(), owner, pairs)
                : failedFuture(taken(name.value(), "an earlier entry"));
        if (!done.isDone() || done.isCompletedExceptionally()) {
          unfinished.add(new Loading(file + ":" + name.line(), done));
        }
      }
    }
    for (String name : earlier) {
      Stored service = services.copy().current(name);
      if (service != null && !names.contains(name)) {
        unfinished.add(
            new Loading(name, services.strikeOff(Ref.to(service), StaticServices::isStatic)));
      }
    }
    unfinished.forEach(loading -> loading.finish(problems));
    return firstFew(problems);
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

  private List<String> firstFew(List<String> problems) {
    if (problems.size() <= WARNINGS) {
      return problems;
    }
    List<String> few = new ArrayList<>(problems.subList(0, WARNINGS));
    few.add(file + ": " + (problems.size() - WARNINGS) + " more problems");
    return few;
  }

  private record Loading(String place, CompletableFuture<Void> done) {
    void finish(List<String> problems) {
      try {
        done.join();
      } catch (CompletionException e) {
        problems.add(place + ": " + NinepException.from(e).getMessage());
      }
    }
  }
}
