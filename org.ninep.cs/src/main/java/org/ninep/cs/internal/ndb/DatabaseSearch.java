package org.ninep.cs.internal.ndb;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ninep.protocol.text.Attrdb.Entry;
import org.ninep.protocol.text.Attrdb.Pair;

/** The look-ups of one query, on one thread, and a count of the work that they take. */
public final class DatabaseSearch {
  private final Database database;
  private final Database lastResort;
  private long allowance;

  /**
   * Starts a search that may look at {@code allowance} pairs, and then throws {@link TooLong}.
   *
   * @param lastResort has the ports that the database lacks
   */
  public DatabaseSearch(Database database, Database lastResort, long allowance) {
    this.database = database;
    this.lastResort = lastResort;
    this.allowance = allowance;
  }

  /** Says that a search has used up its allowance. */
  public static final class TooLong extends RuntimeException {
    TooLong() {
      super(null, null, false, false);
    }
  }

  /** Returns the entries that have every pair. A value {@code *}, but for the first, is any. */
  public List<Entry> matching(List<Pair> wanted) {
    Pair first = wanted.get(0);
    boolean known = knows(first.attr(), first.value());
    Database asked = known ? database : lastResort;
    List<Entry> fewest = asked.entries(first.attr(), first.value());
    for (Pair pair : wanted) {
      List<Entry> others = asked.entries(pair.attr(), pair.value());
      if (!pair.value().equals("*") && others.size() < fewest.size()) {
        fewest = others;
      }
    }
    List<Entry> found = new ArrayList<>();
    for (Entry entry : fewest) {
      if (wanted.stream().allMatch(pair -> has(entry, pair))) {
        found.add(entry);
      }
    }
    return found;
  }

  private boolean has(Entry entry, Pair wanted) {
    for (Pair pair : pairs(entry)) {
      if (wanted.value().equals("*")
          ? pair.attr().equals(wanted.attr())
          : PairIndex.is(pair, wanted.attr(), wanted.value())) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the addresses of a host, by {@code sys} or else by {@code dom}, as they are written.
   */
  public List<String> addresses(String host) {
    List<String> found = addresses("sys", host);
    return found.isEmpty() ? addresses("dom", host) : found;
  }

  private List<String> addresses(String attr, String host) {
    Set<String> found = new LinkedHashSet<>();
    for (Entry entry : database.entries(attr, host)) {
      for (Pair ip : nearest(entry, attr, host, "ip")) {
        if (Ip.parse(ip.value()).isPresent()) {
          found.add(ip.value());
        }
      }
    }
    return List.copyOf(found);
  }

  /**
   * A service's port.
   *
   * @param number the value of {@code port}
   * @param restricted whether the caller must use a privileged port too
   */
  public record Port(String number, boolean restricted) {}

  /** Returns the port of a service, such as that of {@code tcp=styx}. */
  public Optional<Port> port(String protocol, String service) {
    Optional<Port> own = port(database, protocol, service);
    return own.isPresent() ? own : port(lastResort, protocol, service);
  }

  private Optional<Port> port(Database asked, String protocol, String service) {
    for (Entry entry : asked.entries(protocol, service)) {
      List<Pair> ports = nearest(entry, protocol, service, "port");
      if (!ports.isEmpty()) {
        Pair port = ports.get(0);
        boolean restricted =
            pairs(entry).stream()
                .anyMatch(pair -> pair.line() == port.line() && pair.attr().equals("restricted"));
        return Optional.of(new Port(port.value(), restricted));
      }
    }
    return Optional.empty();
  }

  /** Returns an entry's {@code wanted} pairs, first those on a line with {@code attr=value}. */
  private List<Pair> nearest(Entry entry, String attr, String value, String wanted) {
    Set<Integer> lines = new HashSet<>();
    List<Pair> found = new ArrayList<>();
    for (Pair pair : pairs(entry)) {
      if (PairIndex.is(pair, attr, value)) {
        lines.add(pair.line());
      }
      if (pair.attr().equals(wanted)) {
        found.add(pair);
      }
    }
    found.sort(Comparator.comparing(pair -> !lines.contains(pair.line())));
    return found;
  }

  /** Returns whether an entry has a pair. */
  public boolean knows(String attr, String value) {
    return !database.entries(attr, value).isEmpty();
  }

  /** Returns whether any entry has an attribute. */
  public boolean mentions(String attr) {
    return database.mentions(attr);
  }

  /**
   * Returns the values that the host {@code attr=value} has for an attribute: its own, or else
   * those of the smallest network around it that has any, or else the site's.
   */
  public List<String> inherited(String attr, String value, String wanted) {
    List<Ip> addresses = new ArrayList<>();
    if (attr.equals("ip")) {
      Ip.parse(value).ifPresent(addresses::add);
    }
    List<Entry> entries = new ArrayList<>();
    for (Entry own : database.entries(attr, value)) {
      entries.add(own);
      for (Pair pair : pairs(own)) {
        if (pair.attr().equals("ip") && !attr.equals("ip")) {
          Ip.parse(pair.value()).ifPresent(addresses::add);
        }
      }
    }
    // Of two entries for one host, Inferno heeds the later.
    Collections.reverse(entries);
    List<String> values = first(entries, wanted);
    values = values.isEmpty() ? first(database.networksOf(addresses), wanted) : values;
    return values.isEmpty() ? first(database.sites(), wanted) : values;
  }

  private List<String> first(List<Entry> entries, String attr) {
    for (Entry entry : entries) {
      spend(entry);
      List<String> values = entry.values(attr);
      if (!values.isEmpty()) {
        return values;
      }
    }
    return List.of();
  }

  private List<Pair> pairs(Entry entry) {
    spend(entry);
    return entry.pairs();
  }

  private void spend(Entry entry) {
    allowance -= entry.pairs().size();
    if (allowance < 0) {
      throw new TooLong();
    }
  }
}
