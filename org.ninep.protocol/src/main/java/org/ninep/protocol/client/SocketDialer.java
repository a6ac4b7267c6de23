package org.ninep.protocol.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.server.Peer;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.socket.SocketFile;
import org.ninep.protocol.support.socket.WellKnownPorts;
import org.ninep.protocol.support.tls.Tls;
import org.ninep.protocol.text.DialString;

/**
 * Dials addresses, with the help of the cs in a local name space.
 *
 * @param server the local name space, or null for the one whose socket is posted
 * @param namespace the folder of posted sockets, or null for the default
 * @param patience how long a server that takes the connection may take over the version
 */
record SocketDialer(@Nullable Server server, @Nullable Path namespace, Duration patience)
    implements Dialer {
  private static final Duration CS_TIMEOUT = Duration.ofSeconds(30);
  private static final String WHOLE = "ninep";
  private static final int MOST_ANSWERS = 64;

  /** Makes something of one place, to which it may open more than one link. */
  interface Use<T> {
    T of(ServerLink.Target target) throws IOException;
  }

  /** Starts a session, in plain 9P2000 if the server hangs up at an offer of anything else. */
  private final class Start implements Use<Client> {
    @Override
    public Client of(ServerLink.Target target) throws IOException {
      try {
        ServerLink link = ServerLink.open(target);
        return Client.over(link.in(), link.out(), Dialect.UNIX, patience);
      } catch (Negotiation.HungUp e) {
        if (e.getCause() instanceof SSLException) {
          throw e;
        }
        ServerLink link = ServerLink.open(target);
        return Client.over(link.in(), link.out(), Dialect.PLAN9, patience);
      }
    }
  }

  @Override
  public Client local() throws IOException {
    return server == null ? posted(WHOLE) : Client.inProcess(server, Peer.owner());
  }

  @Override
  public Client dial(String address, Credentials credentials) throws IOException {
    return dial(this, address, credentials, new Start());
  }

  SocketDialer withPatience(Duration time) {
    return new SocketDialer(server, namespace, time);
  }

  /** Connects to a socket in the name space folder. */
  Client posted(String name) throws IOException {
    Path socket = socket(name);
    try {
      DialString at = new DialString("unix", socket.toString(), "");
      return new Start().of(new ServerLink.Target(at, at, Credentials.of("")));
    } catch (SocketException e) {
      throw new IOException("no server at " + socket + ": " + e.getMessage(), e);
    }
  }

  /** Returns whether a socket is the one that {@link #local} connects to. */
  boolean isLocal(Path posted) {
    try {
      return server == null && Files.isSameFile(posted, socket(WHOLE));
    } catch (IOException absent) {
      return false;
    }
  }

  private Path socket(String name) throws NinepException {
    return (namespace == null ? SocketFile.folder() : namespace).resolve(name);
  }

  /**
   * Tries each place that an address stands for, as the cs of a dialler's name space lists them.
   *
   * @param names null to do without a cs
   */
  static <T> T dial(@Nullable Dialer names, String address, Credentials credentials, Use<T> use)
      throws IOException {
    DialString asked = DialString.parseTyped(address);
    IOException failure = null;
    for (DialString target : translate(names, asked)) {
      try {
        return use.of(new ServerLink.Target(asked, target, credentials));
      } catch (IOException e) {
        // What a server said counts for more than another address at which nothing listens.
        failure = failure == null || isSilence(failure) ? e : failure;
      }
    }
    String why = failure == null ? "no address" : explain(failure);
    if (failure instanceof Negotiation.HungUp
        && isSilence(failure.getCause())
        && asked.network().equals("tcp")) {
      why += ": if it uses TLS, dial tls!, not tcp!";
    }
    throw new IOException("cannot dial " + Printable.escape(address) + ": " + why, failure);
  }

  private static boolean isSilence(@Nullable Throwable failure) {
    return failure instanceof SocketException
        || failure instanceof SocketTimeoutException
        || failure instanceof EOFException;
  }

  static String explain(IOException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SSLException refusal) {
        return Tls.explain(refusal);
      }
    }
    return failure instanceof UnknownHostException
        ? "unknown host"
        : NinepException.from(failure).getMessage();
  }

  private static List<DialString> translate(@Nullable Dialer names, DialString asked)
      throws IOException {
    boolean numeric = asked.port().isPresent() && asked.host().matches("[0-9.]+|.*:.*");
    if (numeric || asked.network().equals("unix")) {
      return List.of(asked);
    }
    if (names == null) {
      return withoutCs(asked, new IOException("there is no local connection server"));
    }
    String network = asked.network().equals("tls") ? "tcp" : asked.network();
    String query = new DialString(network, asked.host(), asked.service()).toString();
    boolean reached = false;
    try (Client client = names.local()) {
      client.setTimeout(CS_TIMEOUT);
      Fid cs = client.attach(Credentials.of(""), "net").open("cs", OpenMode.ORDWR);
      reached = true;
      cs.write(0, query.getBytes(UTF_8));
      return answers(cs);
    } catch (IOException e) {
      if (reached) {
        throw e;
      }
      return withoutCs(asked, e);
    }
  }

  /** With no cs at hand, the host's resolver can still find a name. */
  private static List<DialString> withoutCs(DialString asked, IOException why) throws IOException {
    if (asked.host().startsWith("$") || WellKnownPorts.of(asked).isEmpty()) {
      throw new IOException(
          "cannot look up " + Printable.escape(asked.toString()) + ": " + why.getMessage(), why);
    }
    return List.of(asked);
  }

  private static List<DialString> answers(Fid cs) throws IOException {
    List<DialString> targets = new ArrayList<>();
    while (targets.size() < MOST_ANSWERS) {
      String answer = new String(cs.read(0, 8192), UTF_8);
      if (answer.isEmpty()) {
        break;
      }
      targets.add(DialString.parse(answer.replaceFirst("^.*?/(\\w+)/clone (.*?)(!r)?$", "$1!$2")));
    }
    return targets;
  }
}
