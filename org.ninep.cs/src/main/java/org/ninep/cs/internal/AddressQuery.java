package org.ninep.cs.internal;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ninep.cs.internal.ndb.DatabaseSearch;
import org.ninep.cs.internal.ndb.Ip;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.DialString;

/** Translates one {@code network!host!service}, on one thread. */
final class AddressQuery {
  private static final Set<String> IP_NETWORKS = Set.of("net", "tcp", "udp", "tls");

  private final DatabaseSearch search;
  private final Lookups lookups;
  private final int maxAddresses;

  AddressQuery(DatabaseSearch search, Lookups lookups, int maxAddresses) {
    this.search = search;
    this.lookups = lookups;
    this.maxAddresses = maxAddresses;
  }

  /** Returns at least one translation. */
  List<Translation> translate(String text) throws NinepException {
    DialString address = parse(text);
    boolean server = address.host().startsWith("$") && address.host().length() > 1;
    return server && !address.network().equals("unix") ? server(address) : plain(address);
  }

  private static DialString parse(String text) throws NinepException {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isISOControl(text.charAt(i))) {
        throw new NinepException("control character in address " + Printable.excerpt(text));
      }
    }
    DialString address = DialString.parse(text);
    if (!address.network().equals("unix")) {
      checkNetwork(address.network());
    }
    return address;
  }

  private static void checkNetwork(String network) throws NinepException {
    if (!IP_NETWORKS.contains(network)) {
      throw new NinepException("network unavailable " + Printable.excerpt(network));
    }
  }

  private List<Translation> server(DialString asked) throws NinepException {
    String name = asked.host().substring(1);
    List<String> values = search.mentions(name) ? ofThisHost(name) : List.of();
    if (values.isEmpty() || values.get(0).isEmpty()) {
      return anyOf(lookups.registered(name), asked);
    }
    String value = values.get(0);
    return value.contains("!")
        ? anyOf(List.of(value), asked)
        : plain(new DialString(asked.network(), value, asked.service()));
  }

  /** A host may call itself by its whole domain name, which is seldom its {@code sys}. */
  private List<String> ofThisHost(String attr) {
    String name = lookups.sysname();
    int dot = name.indexOf('.');
    if (dot < 0 || search.knows("sys", name)) {
      return search.inherited("sys", name, attr);
    }
    return search.knows("dom", name)
        ? search.inherited("dom", name, attr)
        : search.inherited("sys", name.substring(0, dot), attr);
  }

  /** Translates the servers that suit a query. One that cannot be found does not hide the rest. */
  private List<Translation> anyOf(List<String> servers, DialString asked) throws NinepException {
    checkCount(servers.size());
    Set<Translation> found = new LinkedHashSet<>();
    String cause = "";
    for (String server : servers) {
      try {
        if (server.contains("!")) {
          found.addAll(plain(narrow(parse(server), asked)));
        }
      } catch (NinepException e) {
        cause = cause.isEmpty() ? ": " + e.getMessage() : cause;
      }
      checkCount(found.size());
    }
    if (found.isEmpty()) {
      throw unknown("can't translate " + Printable.excerpt(asked.host()) + cause);
    }
    return List.copyOf(found);
  }

  /** The query's network and service, where it gives them, take the place of the server's. */
  private static DialString narrow(DialString server, DialString asked) throws NinepException {
    String network = server.network().equals("net") ? asked.network() : server.network();
    if (!asked.network().equals("net") && !asked.network().equals(network)) {
      throw unknown(Printable.excerpt(server.toString()) + " is not on " + asked.network());
    }
    boolean own = asked.service().isEmpty() || network.equals("unix");
    return new DialString(network, server.host(), own ? server.service() : asked.service());
  }

  private List<Translation> plain(DialString address) throws NinepException {
    if (address.network().equals("unix")) {
      return List.of(new Translation(address, false));
    }
    String network = address.network().equals("net") ? "tcp" : address.network();
    DatabaseSearch.Port port = port(network.equals("tls") ? "tcp" : network, address);
    List<String> hosts = addresses(address.host());
    checkCount(hosts.size());
    List<Translation> found = new ArrayList<>(hosts.size());
    for (String ip : hosts) {
      DialString numeric = new DialString(diverted(network, ip), ip, port.number());
      found.add(new Translation(numeric, port.restricted()));
    }
    return found;
  }

  private DatabaseSearch.Port port(String protocol, DialString address) throws NinepException {
    String service = address.service();
    if (service.isEmpty()) {
      throw new NinepException("no service in address " + Printable.excerpt(address.toString()));
    }
    Optional<DatabaseSearch.Port> port =
        isMadeOf("0123456789", service)
            ? Optional.of(new DatabaseSearch.Port(service, false))
            : search.port(protocol, service);
    if (port.isEmpty()) {
      int number =
          lookups
              .port(protocol, service)
              .orElseThrow(() -> unknown("can't translate service " + Printable.excerpt(service)));
      return new DatabaseSearch.Port(Integer.toString(number), false);
    }
    String number = port.get().number();
    if (new DialString(protocol, address.host(), number).port().isEmpty()) {
      throw new NinepException(
          "bad port "
              + Printable.excerpt(number)
              + (number.equals(service) ? "" : " for service " + Printable.excerpt(service))
              + ": expected 0 to 65535");
    }
    return port.get();
  }

  private List<String> addresses(String host) throws NinepException {
    if (host.equals("*") || Ip.parse(host).isPresent()) {
      return List.of(host);
    }
    List<String> found = search.addresses(host);
    if (!found.isEmpty()) {
      return found;
    }
    // A resolver would make some other address of these: 10.1 or 1234, say.
    if (host.contains(":") || isMadeOf("0123456789.", host)) {
      throw new NinepException("bad IP address " + Printable.excerpt(host));
    }
    found = host.startsWith("$") ? List.of() : lookups.addresses(host);
    if (found.isEmpty()) {
      throw unknown("unknown host " + Printable.excerpt(host));
    }
    return found.stream().distinct().toList();
  }

  /** Inferno lets a host or network say {@code divert-tcp=other}. */
  private String diverted(String network, String ip) throws NinepException {
    String attr = "divert-" + network;
    if (ip.equals("*") || !search.mentions(attr)) {
      return network;
    }
    List<String> others = search.inherited("ip", ip, attr);
    if (others.isEmpty() || others.get(0).isEmpty()) {
      return network;
    }
    checkNetwork(others.get(0));
    return others.get(0).equals("net") ? "tcp" : others.get(0);
  }

  private void checkCount(int count) throws NinepException {
    if (count > maxAddresses) {
      throw NinepException.overLimit("addresses for one query (max.addresses)", maxAddresses);
    }
  }

  private static boolean isMadeOf(String characters, String text) {
    for (int i = 0; i < text.length(); i++) {
      if (characters.indexOf(text.charAt(i)) < 0) {
        return false;
      }
    }
    return true;
  }

  private static NinepException unknown(String text) {
    return new NinepException(text, NinepException.ENOENT);
  }
}
