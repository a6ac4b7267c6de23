package org.ninep.launch;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The server's command line, and the configuration that it stands for. */
@CommandLine.Command(
    name = "ninep",
    customSynopsis = {
      "ninep [FLAG]...",
      "       ninep COMMAND [ARGUMENT]...   (ninep help lists the commands)"
    },
    description = "Serves the registry, cs and the plumber over 9P.",
    separator = " ",
    sortOptions = false,
    usageHelpWidth = 100)
final class Flags {
  @Option(
      names = "--namespace",
      paramLabel = "DIR",
      description = "Where to post the sockets ninep, plumb, registry and net")
  @Nullable String namespace;

  @Option(
      names = "--listen",
      paramLabel = "ADDR",
      description = "Also serve on tcp!host!port, tls!host!port or unix!path")
  List<String> listen = new ArrayList<>();

  @Option(
      names = "--stdio",
      paramLabel = "TREE",
      description = "Serve one tree on standard input and output, and post nothing")
  @Nullable String stdio;

  @Option(
      names = {"-p", "--plumbing"},
      paramLabel = "FILE",
      description = "The plumber's rules")
  @Nullable String plumbing;

  @Option(
      names = {"--registry-db"},
      paramLabel = "FILE",
      description = "The registry's static services")
  @Nullable String registryDb;

  @Option(
      names = "--zookeeper",
      paramLabel = "HOSTS",
      description = "Keep the registry on ZooKeeper: HOST:PORT[,...][/path]")
  @Nullable String zookeeper;

  @Option(
      names = {"-f", "--ndb"},
      paramLabel = "FILE",
      description = "The network database of cs")
  @Nullable String ndb;

  @Option(
      names = {"-x", "--net"},
      paramLabel = "DIR",
      description = "The prefix of the answers of cs")
  @Nullable String net;

  @Option(names = "--sysname", paramLabel = "NAME", description = "This host's sys= name")
  @Nullable String sysname;

  @Option(names = "--no-dns", description = "Ask the host's resolver nothing")
  boolean noDns;

  @Option(names = "--anonymous", description = "Let other hosts attach as none")
  boolean anonymous;

  @Option(names = "--trust-names", description = "Believe the names that plain TCP clients claim")
  boolean trustNames;

  @Option(names = "--users", paramLabel = "FILE", description = "The users who have passwords")
  @Nullable String users;

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "The server's certificate chain, as PEM")
  @Nullable String tlsCert;

  @Option(
      names = "--tls-key",
      paramLabel = "FILE",
      description = "The server's private key, as PEM")
  @Nullable String tlsKey;

  @Option(
      names = "--tls-ca",
      paramLabel = "FILE",
      description = "The authorities for client certificates, as PEM")
  @Nullable String tlsCa;

  @Option(
      names = "--state",
      paramLabel = "DIR",
      description = "Where stored services, etc/ and deploy/ are kept")
  @Nullable String state;

  @Option(names = "--headless", description = "Give no prompt, and outlive standard input")
  boolean headless;

  @Option(
      names = {"-v", "--verbose"},
      description = "Log each translation and each routing decision")
  boolean verbose;

  @Option(names = "--version", description = "Print the version")
  boolean version;

  @Option(
      names = {"-h", "--help"},
      description = "Print this")
  boolean help;

  static Flags parse(String... args) throws StartFailure {
    Flags flags = new Flags();
    try {
      new CommandLine(flags)
          .setSeparator("=")
          .setExpandAtFiles(false)
          .setOverwrittenOptionsAllowed(true)
          .parseArgs(args);
    } catch (CommandLine.ParameterException e) {
      throw new StartFailure(e.getMessage() + " (try --help)");
    }
    if (flags.stdio != null && flags.stdio.isEmpty()) {
      throw new StartFailure("--stdio needs a tree's name, or / for all of them");
    }
    return flags;
  }

  String usage() {
    return new CommandLine(this).getUsageMessage();
  }

  /** Returns the properties that the flags set, for each bundle's configuration. */
  Map<String, Map<String, Object>> configurations() {
    Map<String, Map<String, Object>> all = new HashMap<>();
    Settings listener = new Settings(all, "org.ninep.listener");
    listener.set("namespace", namespace).set("stdio", stdio);
    listener.set("listen", listen.isEmpty() ? null : listen.toArray(String[]::new));
    listener.raise("anonymous", anonymous).raise("trust.names", trustNames);
    listener.set("users", users);
    listener.set("tls.cert", tlsCert).set("tls.key", tlsKey).set("tls.ca", tlsCa);
    new Settings(all, "org.ninep.registry")
        .set("db", registryDb)
        .set("store", zookeeper == null ? null : "zookeeper");
    new Settings(all, "org.ninep.registry.zookeeper").set("connect", zookeeper);
    new Settings(all, "org.ninep.cs")
        .set("ndb", ndb)
        .set("net", net)
        .set("sysname", sysname)
        .set("dns", noDns ? false : null)
        .raise("verbose", verbose);
    new Settings(all, "org.ninep.plumber")
        .set("plumbing", plumbing)
        .set("namespace", namespace)
        .raise("verbose", verbose);
    return all;
  }

  /** A flag that is not given sets nothing, which leaves its key to the file in etc/. */
  private record Settings(Map<String, Map<String, Object>> all, String pid) {
    Settings set(String key, @Nullable Object value) {
      if (value != null) {
        all.computeIfAbsent(pid, unused -> new HashMap<>()).put(key, value);
      }
      return this;
    }

    Settings raise(String key, boolean given) {
      return set(key, given ? true : null);
    }
  }
}
