package org.ninep.launch;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.gogo.internal.syntax.UsageException;

/** The server's command line, and the configuration that it stands for. */
final class Flags {
  private static final Option NAMESPACE =
      Option.valued("--namespace", "DIR", "Post the sockets ninep, plumb, registry and net here.");
  private static final Option LISTEN =
      Option.valued(
          "--listen",
          "ADDR",
          "Also serve on unix!PATH, or on NET!HOST!PORT, where NET is tcp, tls, p9any or inferno.");
  private static final Option HTTP =
      Option.valued("--http", "HOST:PORT", "Serve a web page, metrics and health.");
  private static final Option STDIO =
      Option.valued(
          "--stdio", "TREE", "Serve one tree on standard input and output, and post nothing.");
  private static final Option PLUMBING =
      Option.valued("-p --plumbing", "FILE", "The plumber's rules.");
  private static final Option REGISTRY_DB =
      Option.valued("--registry-db", "FILE", "The registry's static services.");
  private static final Option ZOOKEEPER =
      Option.valued(
          "--zookeeper", "HOSTS", "Keep the registry on ZooKeeper: HOST:PORT[,...][/path].");
  private static final Option NDB =
      Option.valued("-f --ndb", "FILE", "The network database of cs.");
  private static final Option NET =
      Option.valued("-x --net", "PREFIX", "The prefix of the answers of cs.");
  private static final Option SYSNAME =
      Option.valued("--sysname", "NAME", "This host's sys= name.");
  private static final Option NO_DNS = Option.flag("--no-dns", "Ask the host's resolver nothing.");
  private static final Option ANONYMOUS =
      Option.flag("--anonymous", "Let other hosts in without a login, as the user none.");
  private static final Option TRUST_NAMES =
      Option.flag("--trust-names", "Believe the names that plain TCP clients claim.");
  private static final Option USERS =
      Option.valued("--users", "FILE", "The users who have passwords.");
  private static final Option TLS_CERT =
      Option.valued("--tls-cert", "FILE", "The server's certificate chain, as PEM.");
  private static final Option TLS_KEY =
      Option.valued("--tls-key", "FILE", "The server's private key, as PEM.");
  private static final Option TLS_CA =
      Option.valued("--tls-ca", "FILE", "The authorities for client certificates, as PEM.");
  private static final Option STATE =
      Option.valued("--state", "DIR", "Keep stored services, etc/ and deploy/ here.");
  private static final Option HEADLESS =
      Option.flag("--headless", "Give no prompt, and outlive standard input.");
  private static final Option VERBOSE =
      Option.flag("-v --verbose", "Log each translation and each routing decision.");
  private static final Option VERSION = Option.flag("-V --version", "Print the version.");

  /** The definition that the help, the completion scripts and the manual page are made from. */
  static final Syntax SYNTAX =
      new Syntax("ninep", "Serve the registry, cs and the plumber over 9P.")
          .explain(
              "With a command's name first, ninep runs that command against a running server."
                  + " \"ninep help\" lists the commands.")
          .with(NAMESPACE, LISTEN, HTTP, STDIO, PLUMBING, REGISTRY_DB, ZOOKEEPER)
          .with(NDB, NET, SYSNAME, NO_DNS, ANONYMOUS, TRUST_NAMES, USERS)
          .with(TLS_CERT, TLS_KEY, TLS_CA, STATE, HEADLESS, VERBOSE, VERSION);

  private final Arguments given;

  private Flags(Arguments given) {
    this.given = given;
  }

  static Flags parse(String... args) throws StartFailure {
    Flags flags;
    try {
      flags = new Flags(SYNTAX.parse(List.of(args)));
    } catch (UsageException e) {
      throw new StartFailure(e.getMessage() + " (try --help)");
    }
    if ("".equals(flags.stdio())) {
      throw new StartFailure("--stdio needs a tree's name, or / for all of them");
    } else if ("".equals(flags.state())) {
      throw new StartFailure("--state needs a folder's name");
    }
    return flags;
  }

  boolean help() {
    return given.has(Option.HELP);
  }

  boolean version() {
    return given.has(VERSION);
  }

  boolean headless() {
    return given.has(HEADLESS);
  }

  boolean hasPrompt() {
    return !headless() && stdio() == null;
  }

  @Nullable String stdio() {
    return given.find(STDIO);
  }

  @Nullable String state() {
    return given.find(STATE);
  }

  String namespace() {
    return given.value(NAMESPACE, "");
  }

  /** Returns the properties that the flags set, for each bundle's configuration. */
  Map<String, Map<String, Object>> configurations() {
    Map<String, Map<String, Object>> all = new HashMap<>();
    new Setter(given, all, Pids.LISTENER)
        .copy("namespace", NAMESPACE)
        .copy("stdio", STDIO)
        .set("listen", LISTEN, given.values(LISTEN).toArray(new String[0]))
        .set("anonymous", ANONYMOUS, true)
        .set("trust.names", TRUST_NAMES, true)
        .copy("users", USERS)
        .copy("tls.cert", TLS_CERT)
        .copy("tls.key", TLS_KEY)
        .copy("tls.ca", TLS_CA);
    if (String.join(" ", given.values(LISTEN)).contains("inferno!")) {
      new Setter(given, all, Pids.AUTH).set("inferno.required", LISTEN, true);
    }
    new Setter(given, all, Pids.HTTP).copy("address", HTTP).set("anonymous", ANONYMOUS, true);
    new Setter(given, all, Pids.REGISTRY)
        .copy("db", REGISTRY_DB)
        .set("store", ZOOKEEPER, "zookeeper");
    new Setter(given, all, Pids.ZOOKEEPER).copy("connect", ZOOKEEPER);
    new Setter(given, all, Pids.CS)
        .copy("ndb", NDB)
        .copy("net", NET)
        .copy("sysname", SYSNAME)
        .set("dns", NO_DNS, false)
        .set("verbose", VERBOSE, true);
    new Setter(given, all, Pids.PLUMBER)
        .copy("plumbing", PLUMBING)
        .copy("namespace", NAMESPACE)
        .set("verbose", VERBOSE, true);
    return all;
  }

  /** A flag that is not given sets nothing, which leaves its key to the file in etc/. */
  private record Setter(Arguments given, Map<String, Map<String, Object>> all, String pid) {
    Setter set(String key, Option flag, Object value) {
      if (given.has(flag)) {
        all.computeIfAbsent(pid, unused -> new HashMap<>()).put(key, value);
      }
      return this;
    }

    Setter copy(String key, Option flag) {
      return set(key, flag, given.value(flag, ""));
    }
  }
}
