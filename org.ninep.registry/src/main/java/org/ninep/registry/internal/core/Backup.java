package org.ninep.registry.internal.core;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Attrdb;
import org.ninep.registry.internal.catalog.CatalogEntry;
import org.ninep.registry.internal.catalog.HeapTally;
import org.ninep.registry.store.Stored;

/**
 * Persistent services as attrdb(6), with their owners.
 *
 * <pre>
 * ninep-registry-backup=1
 * service=tcp!print!515 owner=alice
 *     kind=printer
 *     persist=1
 * </pre>
 *
 * <p>Attributes go on the indented lines, so they too may be called {@code service} or {@code
 * owner}. attrdb(6) has no empty attribute, so one that is only underscores, or nothing, is written
 * with one more.
 */
public final class Backup {
  static final String FORMAT = "ninep-registry-backup";
  static final String VERSION = "1";

  /** What a backup starts with. */
  public static final String HEADER = FORMAT + "=" + VERSION + "\n";

  private final String file;
  private final List<Item> items;

  Backup(String file, List<Item> items) {
    this.items = items;
    this.file = file;
  }

  /** Returns a service's part of a backup, which is empty unless it is persistent. */
  public static String text(Stored service) {
    if (!isPersistent(service)) {
      return "";
    }
    StringBuilder text = new StringBuilder();
    text.append(pair("service", service.name())).append(' ');
    text.append(pair("owner", service.owner())).append('\n');
    List<String> pairs = service.pairs();
    for (int i = 0; i < pairs.size(); i += 2) {
      String attr = isUnderscores(pairs.get(i)) ? pairs.get(i) + "_" : pairs.get(i);
      text.append('\t').append(pair(attr, pairs.get(i + 1))).append('\n');
    }
    return text.toString();
  }

  /**
   * Checks every service against the registry, then adds them all. One that is already there and
   * persistent is replaced, so an import that the store broke off can be run again.
   */
  public CompletableFuture<Void> importInto(Services services) throws NinepException {
    Growth room = check(services);
    Usage usage = services.mirror().usage;
    if (room.bytes > 0) {
      usage.take("", room.services, room.bytes);
    }
    CompletableFuture<?>[] edits = new CompletableFuture<?>[items.size()];
    for (int i = 0; i < edits.length; i++) {
      Item item = items.get(i);
      edits[i] = services.editor().submitReserved(item.name, now -> imported(services, item, now));
    }
    return CompletableFuture.allOf(edits)
        .whenComplete((done, failure) -> usage.add("", -room.services, -room.bytes))
        .exceptionallyCompose(
            failure -> {
              NinepException cause = NinepException.from(failure);
              long done = Arrays.stream(edits).filter(e -> !e.isCompletedExceptionally()).count();
              String count = "imported only " + done + " of " + edits.length + " services: ";
              return failedFuture(new NinepException(count + cause.getMessage(), cause.errno()));
            });
  }

  /** Returns the room that the import needs. */
  private Growth check(Services services) throws NinepException {
    Set<String> names = new HashSet<>();
    Map<String, Growth> byOwner = new HashMap<>();
    HeapTally tally = new HeapTally();
    int added = 0;
    long grown = 0;
    for (Item item : items) {
      if (!names.add(item.name)) {
        throw error(item.line, "service " + Printable.excerpt(item.name) + " is listed twice");
      }
      Stored before = services.mirror().current(item.name);
      long bytes = CatalogEntry.cost(imported(services, item, before)) - CatalogEntry.cost(before);
      Growth growth = new Growth(before == null ? 1 : 0, Math.max(0, bytes));
      if (before == null) {
        added++;
        tally.addService(item.name);
        tally.addPairs(item.pairs);
      } else {
        grown += growth.bytes;
      }
      byOwner.merge(item.owner, growth, Growth::plus);
    }
    for (Map.Entry<String, Growth> owner : byOwner.entrySet()) {
      Growth growth = owner.getValue();
      if (growth.bytes > 0) {
        services.mirror().usage.checkShare(owner.getKey(), growth.services, growth.bytes);
      }
    }
    return new Growth(added, tally.bytes() + grown);
  }

  private Stored imported(Services services, Item item, @Nullable Stored current)
      throws NinepException {
    try {
      Stored fresh = services.create(item.name, item.owner, item.pairs, false);
      if (!isPersistent(fresh)) {
        throw new NinepException("service " + Printable.excerpt(item.name) + " lacks persist=1");
      } else if (current == null) {
        return fresh;
      } else if (!isPersistent(current)) {
        throw new NinepException(
            Printable.excerpt(item.name) + " is in use by a service that is not persistent");
      }
      boolean same = current.owner().equals(item.owner) && current.pairs().equals(fresh.pairs());
      return same && !services.isStoreInDoubt()
          ? current
          : services.rewrite(current, item.owner, fresh.pairs());
    } catch (NinepException e) {
      throw error(item.line, e.getMessage());
    }
  }

  private NinepException error(int line, String cause) {
    return new NinepException(file + ":" + line + ": " + cause);
  }

  private static boolean isPersistent(Stored service) {
    return service.lifetime() == Stored.Lifetime.KEPT && Descriptions.isPersistent(service.pairs());
  }

  static boolean isUnderscores(String attr) {
    return attr.chars().allMatch(c -> c == '_');
  }

  private static Attrdb.Pair pair(String attr, String value) {
    return new Attrdb.Pair(attr, value, 0);
  }

  /** A service, and the line on which it starts. */
  record Item(int line, String name, String owner, List<String> pairs) {}

  private record Growth(int services, long bytes) {
    Growth plus(Growth more) {
      return new Growth(services + more.services, bytes + more.bytes);
    }
  }
}
