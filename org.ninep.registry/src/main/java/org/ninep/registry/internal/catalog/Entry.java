package org.ninep.registry.internal.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.text.Words;
import org.ninep.registry.Service;
import org.ninep.registry.store.Stored;

/** One state of one service in the catalog. Immutable, and shared by everything that shows it. */
public final class Entry implements Entries {
  /** The bytes of heap that a service takes, apart from its words. */
  public static final int SERVICE_COST = 256;

  /** The bytes that a pair takes apart from its characters, when the index has neither word. */
  public static final int PAIR_COST = 192;

  private final long id;
  private final long step;
  private final Stored stored;
  private final byte[] line;

  Entry(long id, long step, Stored stored) {
    this.id = id;
    this.step = step;
    this.stored = stored;
    StringBuilder text = new StringBuilder(Words.quote(stored.name()));
    for (String word : stored.pairs()) {
      text.append(' ').append(Words.quote(word));
    }
    this.line = text.append('\n').toString().getBytes(UTF_8);
  }

  /** Estimates the bytes of heap that a service takes up. Nothing costs nothing. */
  public static long cost(@Nullable Stored service) {
    return service == null
        ? 0
        : cost(service.pairs()) + 4L * (service.name().length() + service.owner().length());
  }

  /** Estimates the bytes of heap that a nameless service with some pairs takes up. */
  public static long cost(List<String> pairs) {
    long cost = SERVICE_COST + PAIR_COST / 2L * pairs.size();
    for (String word : pairs) {
      cost += 4L * word.length();
    }
    return cost;
  }

  /** Returns a number that the service keeps for life, and that is larger in later services. */
  public long id() {
    return id;
  }

  public Stored stored() {
    return stored;
  }

  /** Returns the service's line of {@code index}, which must not be changed. */
  public byte[] line() {
    return line;
  }

  /** Returns the service as the Java API shows it. */
  public Service toService() {
    return new Service(stored.name(), stored.owner(), Pairs.toMap(stored.pairs()));
  }

  /** Returns the number of the step of history that made this state. */
  long step() {
    return step;
  }

  @Override
  public int size() {
    return 1;
  }

  @Override
  public @Nullable Entry from(long least) {
    return id >= least ? this : null;
  }

  @Override
  public Entries with(Entry entry) {
    return entry.id == id ? entry : Branch.join(this, id, entry);
  }

  @Override
  public Entries without(long gone) {
    return gone == id ? Entries.none() : this;
  }
}
