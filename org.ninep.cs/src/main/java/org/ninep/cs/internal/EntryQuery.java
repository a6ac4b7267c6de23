package org.ninep.cs.internal;

import java.util.ArrayList;
import java.util.List;
import org.ninep.cs.internal.ndb.DatabaseSearch;
import org.ninep.cs.internal.ndb.Ip;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Attrdb;
import org.ninep.protocol.text.Attrdb.Entry;
import org.ninep.protocol.text.Attrdb.Pair;

/** Answers the queries that start with {@code !}. They ask only the database. */
final class EntryQuery {
  private EntryQuery() {}

  /** Returns at least one line, for a query without its {@code !}. */
  static List<String> answer(DatabaseSearch search, String query) throws NinepException {
    List<Pair> pairs = Attrdb.parseLine(query);
    if (pairs.isEmpty()) {
      throw new NinepException("bad query: expected !attr=value");
    }
    Pair first = pairs.get(0);
    List<Entry> found;
    if (first.attr().equals("ipinfo") && first.value().isEmpty()) {
      found = ipinfo(search, pairs);
    } else if (first.value().equals("*")) {
      throw new NinepException("bad query: the first value cannot be *");
    } else {
      found = search.matching(pairs);
    }
    if (found.isEmpty()) {
      throw new NinepException(
          "no match for " + Printable.excerpt(query.strip()), NinepException.ENOENT);
    }
    return found.stream().map(Entry::toString).toList();
  }

  private static List<Entry> ipinfo(DatabaseSearch search, List<Pair> pairs) throws NinepException {
    if (pairs.size() < 3) {
      throw new NinepException("bad query: expected !ipinfo attr=value wanted...");
    }
    Pair host = pairs.get(1);
    boolean numeric = host.attr().equals("ip") && Ip.parse(host.value()).isPresent();
    if (!numeric && !search.knows(host.attr(), host.value())) {
      return List.of();
    }
    List<Pair> found = new ArrayList<>();
    for (String wanted : pairs.stream().skip(2).map(Pair::attr).distinct().toList()) {
      boolean resolve = wanted.startsWith("@");
      String attr = resolve ? wanted.substring(1) : wanted;
      for (String value : search.inherited(host.attr(), host.value(), attr)) {
        List<String> addresses = resolve ? search.addresses(value) : List.of();
        for (String each : addresses.isEmpty() ? List.of(value) : addresses) {
          found.add(new Pair(attr, each, 1));
        }
      }
    }
    return found.isEmpty() ? List.of() : List.of(new Entry(found));
  }
}
