package org.ninep.cs.internal.ndb;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Heap;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Attrdb.Entry;
import org.ninep.protocol.text.Attrdb.Pair;

/**
 * The entries of some files, indexed by every pair and by network, so that a look-up costs the same
 * at any size. It never changes once made.
 */
public final class Database {
  /** An entry, its list, and its place in the list of its file. */
  private static final int ENTRY_COST = 16 + 24 + 4;

  private static final int PAIR_COST = 24 + PairIndex.PAIR_COST;
  private static final int ATTR_COST = 48;
  private static final int NETWORK_COST = 160;

  private final PairIndex index;
  private final Set<String> attrs = new HashSet<>();
  private final Map<Network, List<Entry>> networks = new HashMap<>();
  private final NavigableSet<Integer> prefixes = new TreeSet<>(Comparator.reverseOrder());
  private final List<Entry> sites = new ArrayList<>();
  private final int size;

  /**
   * Indexes files.
   *
   * @param files the entries of each by its name, in the order to search them
   * @param problems is told of each address and mask that is of no use, with its place
   */
  public Database(Map<String, List<Entry>> files, Consumer<String> problems) {
    index =
        new PairIndex(
            files.values().stream().flatMap(List::stream).mapToInt(e -> e.pairs().size()).sum());
    files.forEach((name, entries) -> entries.forEach(entry -> add(name, entry, problems)));
    size = files.values().stream().mapToInt(List::size).sum();
  }

  /**
   * Returns the bytes of heap that an entry takes in a database.
   *
   * @param attrs the attributes that have been counted, to which this adds the entry's
   */
  static long cost(Entry entry, Map<String, String> attrs) {
    List<Pair> pairs = entry.pairs();
    long cost = ENTRY_COST + (pairs.size() > 2 ? 16 + 4L * pairs.size() : 0);
    for (Pair pair : pairs) {
      cost += PAIR_COST + Heap.of(pair.value()) + (pair.attr().equals("ipnet") ? NETWORK_COST : 0);
      cost += isShared(pair.attr(), attrs) ? 0 : ATTR_COST + Heap.of(pair.attr());
    }
    return cost;
  }

  @SuppressWarnings({"ReferenceEquality", "StringEquality"}) // An equal copy takes memory too.
  private static boolean isShared(String attr, Map<String, String> attrs) {
    return attrs.put(attr, attr) == attr;
  }

  private void add(String file, Entry entry, Consumer<String> problems) {
    boolean network = false;
    boolean site = false;
    Ip first = null;
    for (Pair pair : entry.pairs()) {
      index.add(pair, entry);
      attrs.add(pair.attr());
      network |= pair.attr().equals("ipnet");
      site |= pair.attr().equals("infernosite");
      if (pair.attr().equals("ip")) {
        Optional<Ip> ip = Ip.parse(pair.value());
        if (ip.isEmpty()) {
          problems.accept(
              file + ":" + pair.line() + ": bad IP address " + Printable.excerpt(pair.value()));
        } else if (first == null) {
          first = ip.get();
        }
      }
    }
    if (site) {
      sites.add(entry);
    }
    if (network && first != null) {
      try {
        Network held = Network.of(entry, first);
        networks.computeIfAbsent(held, n -> new ArrayList<>(1)).add(entry);
        prefixes.add(held.bits());
      } catch (NinepException e) {
        problems.accept(file + ":" + entry.pairs().get(0).line() + ": " + e.getMessage());
      }
    }
  }

  /** Returns the number of entries. */
  public int size() {
    return size;
  }

  /** Returns whether any entry has an attribute. */
  public boolean mentions(String attr) {
    return attrs.contains(attr);
  }

  /** Returns the entries that have a pair, in order. The caller must not change the list. */
  public List<Entry> entries(String attr, String value) {
    return index.entries(attr, value);
  }

  /** Returns the entries of the networks that hold one of some addresses, longest prefix first. */
  public List<Entry> networksOf(List<Ip> addresses) {
    List<Entry> found = new ArrayList<>();
    for (int bits : prefixes) {
      Set<Network> seen = new HashSet<>();
      for (Ip address : addresses) {
        Network network = new Network(address.prefix(bits), bits);
        if (seen.add(network)) {
          // Of two entries for one network, Inferno heeds the later.
          List<Entry> same = networks.getOrDefault(network, List.of());
          for (int i = same.size() - 1; i >= 0; i--) {
            found.add(same.get(i));
          }
        }
      }
    }
    return found;
  }

  /** Returns the {@code infernosite} entries, in order. */
  public List<Entry> sites() {
    return Collections.unmodifiableList(sites);
  }
}
