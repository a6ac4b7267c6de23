package org.ninep.protocol.server;

import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.auth.Authenticator;
import org.ninep.protocol.auth.Login;
import org.ninep.protocol.support.MemoryBudget;
import org.ninep.protocol.text.Words;
import org.ninep.protocol.tree.FileTree;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A name space of file trees, served to any number of clients.
 *
 * <pre>{@code
 * try (Server server = new Server()) {
 *   server.mount("clock", tree);
 *   server.serve(Peer.owner(), "clock", in, out);
 * }
 * }</pre>
 *
 * <p>Any thread may call any method.
 */
public final class Server implements AutoCloseable {
  private static final int SMALLEST_MSIZE = 256;

  private final AtomicLongArray limits = new AtomicLongArray(Limit.values().length);
  private final Set<Session> sessions = ConcurrentHashMap.newKeySet();
  private final MemoryBudget memory =
      new MemoryBudget("bytes for all connections", Limit.MEMORY.standard());
  private final Statistics statistics = new Statistics();
  private final Namespace namespace = new Namespace();
  private final Mechanisms mechanisms = new Mechanisms();
  private final Accounts accounts = new Accounts(Path.of("/etc/passwd"));
  private volatile boolean closed;

  /** Makes a server with no trees. */
  public Server() {
    for (Limit limit : Limit.values()) {
      setLimit(limit, limit.standard());
    }
  }

  /** Something that was added to a server, until it is closed. */
  @ProviderType
  public interface Registration extends AutoCloseable {
    /** Takes it away again. This may be repeated. */
    @Override
    void close();
  }

  /** Changes a limit. A new msize applies from a client's next Tversion. */
  @SuppressWarnings("EnumOrdinal")
  public void setLimit(Limit limit, long value) {
    long least = limit == Limit.FIDS ? 1 : SMALLEST_MSIZE;
    long most = limit == Limit.MSIZE ? 1 << 30 : Long.MAX_VALUE;
    if (value < least || value > most) {
      throw new IllegalArgumentException("the limit on " + limit + " cannot be " + value);
    }
    limits.set(limit.ordinal(), value);
    if (limit == Limit.MEMORY) {
      memory.setLimit(value);
    }
  }

  /**
   * Serves a tree as {@code /name}. A name that starts with a dot is not listed. Once the
   * registration is closed, fids in the tree get errors, and its handles are closed soon after.
   *
   * @throws NinepException if the name is taken, or is no file name
   */
  public Registration mount(String name, FileTree tree) throws NinepException {
    Mount mount = namespace.add(name, tree);
    return () -> {
      namespace.remove(mount);
      sessions.forEach(session -> session.withdraw(mount));
    };
  }

  /**
   * Offers a mechanism for Tauth.
   *
   * @throws NinepException if the name is taken
   */
  public Registration offer(String mechanism, Authenticator authenticator) throws NinepException {
    return mechanisms.add(mechanism, authenticator);
  }

  /**
   * Offers the login for the clients that are {@linkplain Peer#challenged challenged} by a network.
   *
   * @throws NinepException if the network has one
   */
  public Registration offer(String network, Login login) throws NinepException {
    return mechanisms.add(network, login);
  }

  /**
   * Starts a session on a connection.
   *
   * @param tree the only tree that the client sees, or empty for the whole name space
   */
  public Session open(Peer peer, String tree, Transport transport) {
    Session session = start(peer, tree, transport);
    if (!peer.network().isEmpty()) {
      session.post(session::challenge);
    }
    return session;
  }

  /**
   * Serves one client on blocking channels until its input ends, and then closes both.
   *
   * @param tree the only tree that the client sees, or empty for the whole name space
   */
  public void serve(Peer peer, String tree, ReadableByteChannel in, WritableByteChannel out)
      throws IOException {
    new ChannelTransport(in, out).run(transport -> open(peer, tree, transport));
  }

  /** Describes the trees, the connections and the counters, in lines of quoted words. */
  public List<String> status() {
    List<String> lines = new ArrayList<>();
    namespace.listed().forEach(name -> lines.add("tree " + Words.quote(name)));
    mechanisms.names().forEach(name -> lines.add("mechanism " + Words.quote(name)));
    lines.add("connections " + sessions.size());
    sessions.stream().limit(100).forEach(session -> lines.add(session.status()));
    lines.addAll(statistics.lines());
    lines.add("failed-logins " + mechanisms.failures());
    lines.add("memory " + memory.used());
    return lines;
  }

  /** Ends every session, and withdraws every tree and mechanism. */
  @Override
  public void close() {
    closed = true;
    sessions.forEach(session -> session.drop("the server has stopped"));
    namespace.close();
    mechanisms.close();
  }

  @SuppressWarnings("EnumOrdinal")
  long limit(Limit limit) {
    return limits.get(limit.ordinal());
  }

  /** Returns the msize to answer a client with. */
  int agree(int asked) throws NinepException {
    int msize = (int) Math.min(Integer.toUnsignedLong(asked), limit(Limit.MSIZE));
    if (msize < SMALLEST_MSIZE) {
      throw new NinepException("an msize of " + msize + ", where the least is " + SMALLEST_MSIZE);
    }
    return msize;
  }

  Namespace namespace() {
    return namespace;
  }

  Mechanisms mechanisms() {
    return mechanisms;
  }

  Accounts accounts() {
    return accounts;
  }

  MemoryBudget memory() {
    return memory;
  }

  Statistics statistics() {
    return statistics;
  }

  /** Starts the session that serves one open file through a descriptor. */
  Session adopt(Peer peer, String tree, Transport transport, OpenFile file) {
    Session session = start(peer, tree, transport);
    session.adopt(file);
    return session;
  }

  private Session start(Peer peer, String tree, Transport transport) {
    Session session = new Session(this, peer, tree, transport);
    sessions.add(session);
    statistics.connections.increment();
    if (closed) {
      session.drop("the server has stopped");
    }
    return session;
  }

  void ended(Session session) {
    sessions.remove(session);
  }
}
