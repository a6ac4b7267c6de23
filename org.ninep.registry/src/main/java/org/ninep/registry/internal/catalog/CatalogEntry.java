package org.ninep.registry.internal.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.support.Heap;
import org.ninep.protocol.text.Words;
import org.ninep.registry.Service;
import org.ninep.registry.store.Stored;

/** One state of one service in the catalog. Immutable, and shared by everything that shows it. */
public final class CatalogEntry implements Entries {
  /** The entry, the head of its array, and its places in the tables of names and of ids. */
  private static final int SERVICE_COST = 64 + 16 + 42 + 14;

  /** A pair's places in the entry's array, and in the sets of its two postings. */
  static final int PAIR_COST = 16;

  private final long id;
  private final long step;

  // The fields of a Stored, which with its list would take half as much again.
  private final String name;
  private final long serial;
  private final int revision;
  private final long mtime;
  private final Stored.Lifetime lifetime;
  private final String owner;
  private final Posting[] pairs;

  CatalogEntry(long id, long step, Stored stored, Index index) {
    this.id = id;
    this.step = step;
    name = stored.name();
    serial = stored.serial();
    revision = stored.revision();
    mtime = stored.mtime();
    lifetime = stored.lifetime();
    owner = index.owner(stored.owner());
    pairs = index.postings(stored.pairs());
  }

  /** Returns the bytes of heap that a service takes if it shares no word with another. */
  public static long cost(@Nullable Stored service) {
    return service == null ? 0 : cost(service.pairs()) + Heap.of(service.name());
  }

  /** Returns the same for a nameless service with some pairs. */
  public static long cost(List<String> pairs) {
    long cost = SERVICE_COST + PAIR_COST / 2L * pairs.size();
    for (String word : pairs) {
      cost += Posting.cost(word);
    }
    return cost;
  }

  /** Returns the bytes of heap that this entry may keep alive once it has left the catalog. */
  long cost() {
    long cost = ownCost();
    for (Posting pair : pairs) {
      cost += Posting.cost(pair.attribute().word()) + Posting.cost(pair.word());
    }
    return cost;
  }

  /** Returns the bytes of heap that this entry takes apart from its postings. */
  long ownCost() {
    return ownCost(name, pairs.length);
  }

  static long ownCost(String name, int pairs) {
    return SERVICE_COST + Heap.of(name) + (long) PAIR_COST * pairs;
  }

  /** Returns a number that the service keeps for life, and that is larger in later services. */
  public long id() {
    return id;
  }

  public String name() {
    return name;
  }

  public long serial() {
    return serial;
  }

  /** Returns the service as a store has it, in a new record. */
  public Stored stored() {
    return new Stored(name, serial, revision, mtime, lifetime, owner, words(pairs));
  }

  /** Returns the service's line of {@code index}. */
  public byte[] line() {
    return line(new StringBuilder(Words.quote(name)));
  }

  /** Returns a line that has some words, then the name, the owner and the pairs. */
  public byte[] lineWithOwner(String head) {
    return line(new StringBuilder(head).append(' ').append(Words.join(List.of(name, owner))));
  }

  private byte[] line(StringBuilder text) {
    for (Posting pair : pairs) {
      text.append(' ').append(Words.quote(pair.attribute().word()));
      text.append(' ').append(Words.quote(pair.word()));
    }
    return text.append('\n').toString().getBytes(UTF_8);
  }

  /** Returns the characters in its line, but for quotes: a measure of the work that it takes. */
  public int length() {
    int length = name.length() + 1;
    for (Posting pair : pairs) {
      length += pair.attribute().word().length() + pair.word().length() + 2;
    }
    return length;
  }

  /** Returns the service as the Java API shows it. */
  public Service toService() {
    return new Service(name, owner, Pairs.toMap(words(pairs)));
  }

  /** Returns the postings of its pairs, which must not be changed. */
  Posting[] pairs() {
    return pairs;
  }

  static List<String> words(Posting[] pairs) {
    String[] words = new String[2 * pairs.length];
    for (int i = 0; i < pairs.length; i++) {
      words[2 * i] = pairs[i].attribute().word();
      words[2 * i + 1] = pairs[i].word();
    }
    return List.of(words);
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
  public @Nullable CatalogEntry from(long least) {
    return id >= least ? this : null;
  }

  @Override
  public Entries with(CatalogEntry entry) {
    return entry.id == id ? entry : Branch.join(this, id, entry);
  }

  @Override
  public Entries without(long gone) {
    return gone == id ? Entries.none() : this;
  }
}
