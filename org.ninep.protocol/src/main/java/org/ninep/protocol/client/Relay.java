package org.ninep.protocol.client;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.ssl.SSLException;
import jdk.net.ExtendedSocketOptions;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Failures;
import org.ninep.protocol.support.Threads;
import org.ninep.protocol.support.socket.SocketFile;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A private Unix socket whose clients reach a remote server, logged in, as {@code ninep srv} posts.
 * It is for programs that speak 9P but can neither log in nor encrypt, such as a kernel.
 *
 * <pre>{@code
 * try (Relay relay = Relay.post(Remote.at("tls!host!5641").withCredentials(me), "far")) {
 *   relay.await();
 * }
 * }</pre>
 *
 * <p>Each local connection has a remote one of its own, in the dialect that it asks for, and ends
 * with it. The remote's observer hears when the server cannot be reached, and when it can again.
 * Any thread may use a relay. Its threads are daemons.
 */
public final class Relay implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Relay.class);
  private static final int MAX_CONNECTIONS = 1000;

  /** How many more are kept long enough to be told why they are refused. */
  private static final int WAITING_ROOM = 16;

  private final Remote remote;
  private final Path socket;
  private final ServerSocketChannel listener;
  private final UserPrincipal owner;
  private final Set<SocketChannel> clients = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean cutOff = new AtomicBoolean();
  private final CountDownLatch closed = new CountDownLatch(1);

  private Relay(Remote remote, Path socket, ServerSocketChannel listener, UserPrincipal owner) {
    this.remote = remote;
    this.socket = socket;
    this.listener = listener;
    this.owner = owner;
  }

  /** Posts the socket {@code $NAMESPACE/name}, or one of that name in the default folder. */
  public static Relay post(Remote remote, String name) throws IOException {
    SocketFile.checkName(name);
    return post(remote, SocketFile.makeFolder("").resolve(name));
  }

  /**
   * Logs in once, to be sure that it can, and then makes the socket, with mode 0600.
   *
   * @param remote a server at some address. If it has an aname, every attach gets that tree.
   */
  public static Relay post(Remote remote, Path socket) throws IOException {
    if (remote.addresses().isEmpty()) {
      throw new NinepException("a relay needs the address of a server");
    }
    remote.attach().client().close();
    ServerSocketChannel listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    try {
      SocketFile.reclaim(socket);
      listener.bind(UnixDomainSocketAddress.of(socket), MAX_CONNECTIONS);
      Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString("rw-------"));
      Relay relay = new Relay(remote, socket, listener, Files.getOwner(socket));
      Threads.start("relay", relay::accept);
      return relay;
    } catch (IOException e) {
      listener.close();
      throw Failures.about(socket, e);
    }
  }

  /** Returns the socket's path. */
  public Path socket() {
    return socket;
  }

  /** Waits until another thread closes the relay. */
  public void await() throws InterruptedException {
    closed.await();
  }

  /** Removes the socket, and ends every connection. This may be repeated. */
  @Override
  public synchronized void close() {
    if (listener.isOpen()) {
      try (listener) {
        Files.deleteIfExists(socket);
      } catch (IOException e) {
        LOG.warn("{}", Failures.about(socket, e).getMessage());
      }
      clients.forEach(Relay::hangUp);
      closed.countDown();
    }
  }

  private void accept() {
    try {
      while (listener.isOpen()) {
        try {
          admit(listener.accept());
        } catch (IOException e) {
          if (!closed.await(1, TimeUnit.SECONDS)) {
            LOG.warn("{} cannot accept: {}", socket, e.getMessage());
          }
        }
      }
    } catch (InterruptedException e) {
      close();
    }
  }

  private synchronized void admit(SocketChannel client) {
    int count = clients.size();
    if (listener.isOpen() && count < MAX_CONNECTIONS + WAITING_ROOM) {
      clients.add(client);
      Threads.start("relay-requests", () -> serve(client, count < MAX_CONNECTIONS));
    } else {
      hangUp(client);
    }
  }

  private void serve(SocketChannel client, boolean hasRoom) {
    try (client) {
      ServerLink link;
      try {
        checkPeer(client);
        if (!hasRoom) {
          throw NinepException.overLimit("connections to a relay", MAX_CONNECTIONS);
        }
        link = dial();
      } catch (IOException e) {
        RelayedSession.turnAway(client, e);
        return;
      }
      try (link) {
        RelayedSession session = new RelayedSession(remote, client, link);
        Threads.start("relay-replies", () -> relayReplies(session, client, link));
        session.relayRequests();
      }
    } catch (IOException e) {
      LOG.debug("a connection to {} ended", socket, e);
    } finally {
      clients.remove(client);
    }
  }

  private void relayReplies(RelayedSession session, SocketChannel client, ServerLink link) {
    try (client;
        link) {
      session.relayReplies();
    } catch (SSLException e) {
      // TLS 1.3 refuses a client's certificate only after the handshake.
      report(new IOException(remote + ": " + SocketDialer.explain(e), e));
    } catch (IOException e) {
      LOG.debug("a connection to {} ended", remote, e);
    }
  }

  /** The socket was open to others for a moment, between being made and being made private. */
  private void checkPeer(SocketChannel client) throws IOException {
    UserPrincipal peer = client.getOption(ExtendedSocketOptions.SO_PEERCRED).user();
    if (!peer.equals(owner) && !peer.getName().equals("root")) {
      throw NinepException.permissionDenied();
    }
  }

  private ServerLink dial() throws IOException {
    Remote.Observer observer = remote.observer();
    // A relay that is posted as the local name space would ask itself for the address, without end.
    Dialer names =
        remote.dialer() instanceof SocketDialer sockets && sockets.isLocal(socket)
            ? null
            : remote.dialer();
    IOException failure = new IOException("no address");
    for (String address : remote.addresses()) {
      try {
        ServerLink link = SocketDialer.dial(names, address, remote.credentials(), ServerLink::open);
        if (cutOff.getAndSet(false) && observer != null) {
          observer.connected(address);
        }
        return link;
      } catch (IOException e) {
        failure = e;
      }
    }
    report(failure);
    throw failure;
  }

  private void report(IOException failure) {
    Remote.Observer observer = remote.observer();
    if (cutOff.getAndSet(true)) {
      return;
    } else if (observer != null) {
      observer.cutOff(failure);
    } else {
      LOG.warn("{}", failure.getMessage());
    }
  }

  private static void hangUp(SocketChannel client) {
    try {
      client.close();
    } catch (IOException e) {
      LOG.debug("a connection did not close", e);
    }
  }
}
