package org.ninep.protocol.server;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.auth.Authenticator;
import org.ninep.protocol.auth.Login;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;
import org.ninep.protocol.support.Workers;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The authenticators on offer, and the pace at which a client may try them. Any thread may use it.
 *
 * <p>The steps that one source takes with one mechanism run one after another, and a failure holds
 * up the next for a while. So guesses made in parallel, or on new connections, come no faster.
 */
final class Mechanisms implements FileTree, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Mechanisms.class);
  private static final long PENALTY_MILLIS = 1000;
  private static final int LONGEST_LINE = 256;
  private static final int MOST_WAITING = 4096;

  /** The steps of one source: how many there are, and the end of the last. */
  private record Line(int length, CompletableFuture<?> last) {}

  /** A mechanism or a login, and the threads that its code runs on. */
  record Offer<T>(String name, T code, Workers workers) {}

  private final ConcurrentMap<String, Offer<Authenticator>> offers = new ConcurrentSkipListMap<>();
  private final ConcurrentMap<String, Offer<Login>> logins = new ConcurrentSkipListMap<>();
  private final ScheduledExecutorService timer = Threads.timer("login-delay");
  private final Mount mount = new Mount("auth", Namespace.LAST_NUMBER, this);
  private final AtomicLong attempts = new AtomicLong();
  private final AtomicLong failures = new AtomicLong();

  // Guarded by this. A step that was flushed keeps its place, so the sessions cannot count these.
  private final Map<String, Line> lines = new HashMap<>();
  private int waiting;

  Server.Registration add(String name, Authenticator authenticator) throws NinepException {
    return add(offers, name, authenticator);
  }

  Server.Registration add(String network, Login login) throws NinepException {
    return add(logins, network, login);
  }

  private static <T> Server.Registration add(
      ConcurrentMap<String, Offer<T>> offers, String name, T code) throws NinepException {
    Offer<T> offer = new Offer<>(name, code, new Workers("auth-" + name, 16));
    if (offers.putIfAbsent(name, offer) != null) {
      throw new NinepException("there is already a mechanism called " + Printable.excerpt(name));
    }
    return () -> {
      offers.remove(name, offer);
      offer.workers().close();
    };
  }

  Set<String> names() {
    return offers.keySet();
  }

  long failures() {
    return failures.get();
  }

  Offer<Authenticator> find(String name) throws NinepException {
    Offer<Authenticator> offer = offers.get(name);
    if (offer == null) {
      throw new NinepException("no mechanism " + Printable.excerpt(name) + "; there is " + names());
    }
    return offer;
  }

  /** Returns the login that a challenged peer must go through. */
  Offer<Login> login(Peer peer) throws NinepException {
    Offer<Login> offer = logins.get(peer.network());
    if (offer == null) {
      throw new NinepException(
          "no login for " + Printable.excerpt(peer.network()) + " is running",
          NinepException.EACCES);
    }
    return offer;
  }

  /** Returns whether a Tauth could tell anything new about a client. */
  boolean areOfferedTo(Peer peer) {
    return !peer.network().isEmpty() || !(peer.isKnown() || offers.isEmpty());
  }

  /** Returns the file for a Tauth. An error tells the client to attach without one. */
  OpenFile begin(Peer peer, String user, String aname) throws NinepException {
    boolean challenged = !peer.network().isEmpty();
    if (!areOfferedTo(peer)) {
      throw new NinepException("authentication not required", NinepException.EOPNOTSUPP);
    }
    Stat stat = Stat.of(attempts.incrementAndGet(), "auth", Stat.DMAUTH | 0600, user);
    AuthFile file =
        challenged
            ? new LoginFile(this, stat, peer, aname)
            : new MechanismFile(this, stat, peer, aname);
    Place place = new Place(mount, null, file, stat.qid()).seenAs(stat);
    return new OpenFile(place, User.NONE, OpenMode.ORDWR, file);
  }

  /** Takes a step in its turn. If it throws, the client hears of that after the penalty. */
  void step(Offer<?> offer, Peer peer, String user, Write write, Mount.Task<?> step)
      throws NinepException {
    String line = peer.source() + " " + offer.name();
    CompletableFuture<Boolean> over = new CompletableFuture<>();
    CompletableFuture<?> before = join(line, over);
    Runnable turn =
        () -> {
          try {
            if (write.resume()) {
              step.run();
              write.done();
            }
            over.complete(true);
          } catch (Throwable e) { // Whatever another bundle's code throws is a failed attempt.
            failures.incrementAndGet();
            LOG.warn(
                "{} failed to authenticate{} with {}: {}",
                peer,
                user.isEmpty() ? "" : " as " + Printable.excerpt(user),
                offer.name(),
                Printable.escape(NinepException.from(e).getMessage()));
            penalise(write, over);
          }
        };
    write.suspend();
    var unused = before.thenRun(() -> offer.workers().executeAlways(turn));
  }

  /** Puts a step at the end of a line until it is over, and returns the end of the one before. */
  private synchronized CompletableFuture<?> join(String key, CompletableFuture<?> over)
      throws NinepException {
    Line line = lines.getOrDefault(key, new Line(0, completedFuture(true)));
    if (line.length() >= LONGEST_LINE) {
      throw NinepException.overLimit("logins under way from one address", LONGEST_LINE);
    } else if (waiting >= MOST_WAITING) {
      throw NinepException.overLimit("logins under way", MOST_WAITING);
    }
    waiting++;
    lines.put(key, new Line(line.length() + 1, over));
    var unused = over.thenRun(() -> leave(key));
    return line.last();
  }

  private synchronized void leave(String key) {
    waiting--;
    lines.computeIfPresent(
        key, (same, line) -> line.length() == 1 ? null : new Line(line.length() - 1, line.last()));
  }

  private void penalise(Write write, CompletableFuture<Boolean> over) {
    write.suspend();
    Runnable refuse =
        () -> {
          over.complete(false);
          write.fail(new NinepException("authentication failed", NinepException.EACCES));
        };
    try {
      var unused = timer.schedule(refuse, PENALTY_MILLIS, TimeUnit.MILLISECONDS);
    } catch (RejectedExecutionException stopped) {
      refuse.run();
    }
  }

  @Override
  public Node root() throws NinepException {
    throw NinepException.notFound();
  }

  @Override
  public boolean mayBlock() {
    return false;
  }

  @Override
  public void close() {
    offers.values().forEach(offer -> offer.workers().close());
    logins.values().forEach(offer -> offer.workers().close());
    timer.shutdownNow();
  }
}
