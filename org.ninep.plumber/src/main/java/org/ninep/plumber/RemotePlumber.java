package org.ninep.plumber;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Reconnector;
import org.ninep.protocol.client.Remote;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Words;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A plumber in another process, ninep's or plan9port's, reached over 9P. It needs no framework.
 *
 * <pre>{@code
 * try (RemotePlumber plumber = new RemotePlumber(Remote.local())) {
 *   plumber.listen("edit", message -> System.out.println(message.text()));
 *   plumber.send(Message.of("main.c:12").withWdir("/home/alice/src"));
 * }
 * }</pre>
 *
 * <p>Any number of threads may use it. A call that is made while it is cut off tries once to
 * connect, and otherwise fails with the cause. No message is ever sent twice. plan9port's plumber
 * has no {@link #explain}, {@link #outcome} or {@link #log}.
 */
public final class RemotePlumber implements Plumber, AutoCloseable {
  /** The reading of one port. */
  @ProviderType
  public interface Subscription extends AutoCloseable {
    /** Returns whether the port is open at this moment. */
    boolean isOpen();

    /**
     * Completes when the reading has ended: normally after {@link #close}, and with the cause if a
     * plumber that does not reconnect has lost the port.
     */
    CompletionStage<Void> ended();

    /** Stops reading. It does not wait for a call of the reader that is under way. */
    @Override
    void close();
  }

  /**
   * What became of one message. The texts are safe to print.
   *
   * @param time when the plumber finished with it
   * @param text the start of its data, as it was sent
   * @param rule the {@code file:line} of the rule set that matched; empty if none did
   * @param outcome words for people
   */
  public record LogEntry(Instant time, String text, String rule, String outcome) {}

  private static final List<String> NOT_PORTS =
      List.of("", ".", "..", "send", "rules", ".explain", ".outcome", ".log", ".status");

  private final List<PortSubscription> subscriptions = new CopyOnWriteArrayList<>();

  // Exactly one of these is set.
  private final @Nullable Fid directory;
  private final @Nullable Reconnector reconnector;

  private volatile boolean closed;

  private RemotePlumber(Fid directory) {
    this.directory = directory;
    this.reconnector = null;
  }

  /**
   * Makes a client that connects in the background, and again whenever it is cut off. No plumber
   * need be running yet.
   */
  public RemotePlumber(Remote remote) {
    this.directory = null;
    this.reconnector = new Reconnector(remote, "plumb", "send", this::openPorts);
    reconnector.start();
  }

  /**
   * Returns a client of the plumber's directory, on a connection that the caller owns and closes.
   * It does not reconnect, and has no thread but those of {@link #listen}.
   */
  public static RemotePlumber on(Fid directory) {
    return new RemotePlumber(directory);
  }

  /** Returns whether there is a connection at this moment. */
  public boolean isConnected() {
    return reconnector != null
        ? reconnector.isConnected()
        : !closed && directory != null && directory.client().isOpen();
  }

  @Override
  public void send(Message message) throws NinepException {
    try {
      Fid root = root();
      openPorts(root);
      try (Fid send = root.open("send", OpenMode.OWRITE)) {
        send.write(0, message.pack());
      }
    } catch (IOException e) {
      throw NinepException.from(e);
    }
  }

  @Override
  public String explain(Message message) throws NinepException {
    require(".explain", "explain its rules");
    return ask(message, ".explain");
  }

  /**
   * Returns a few lines for people: what {@link #send} would do with a message, and then why the
   * user's own rule sets did not match. Nothing is sent or started.
   */
  public String outcome(Message message) throws NinepException {
    return has(".outcome") ? ask(message, ".outcome") : explain(message);
  }

  /** Returns what became of the last hundred messages, oldest first. */
  public List<LogEntry> log() throws NinepException {
    require(".log", "list the messages that it has routed");
    List<LogEntry> entries = new ArrayList<>();
    for (String line : read(".log").lines().toList()) {
      List<String> words = Words.split(line);
      try {
        entries.add(
            new LogEntry(
                Instant.parse(words.get(0)),
                Printable.escape(words.get(1)),
                Printable.escape(words.get(2)),
                Printable.escape(words.get(3))));
      } catch (DateTimeParseException | IndexOutOfBoundsException e) {
        throw new NinepException("bad line in the plumber's log: " + Printable.excerpt(line));
      }
    }
    return entries;
  }

  /** Returns the names of the ports. */
  public List<String> ports() throws NinepException {
    try (Fid listing = root().open("", OpenMode.OREAD)) {
      return listing.list().stream().map(Stat::name).filter(RemotePlumber::isPortName).toList();
    } catch (IOException e) {
      throw NinepException.from(e);
    }
  }

  /** Returns the rules that are in force. */
  public String rules() throws NinepException {
    return read("rules");
  }

  /**
   * Replaces the rules by the content of a rules file. ninep's plumber takes all of it or none.
   *
   * @throws NinepException as {@code rules:line: cause}, if a line is bad
   */
  public void replaceRules(byte[] content) throws NinepException {
    writeRules(OpenMode.OWRITE.withTruncate(true), content);
  }

  /** Like {@link #replaceRules}, but puts the rules after those that are in force. */
  public void addRules(byte[] content) throws NinepException {
    writeRules(OpenMode.OWRITE, content);
  }

  /**
   * Gives the messages of a port to a reader, on a thread of its own. The port is opened before any
   * later {@link #send} of this client.
   *
   * <p>For a client that reconnects, this returns at once, and the port is opened whenever there is
   * a plumber that has it. What is plumbed while it is not open goes wherever the rules say.
   *
   * @throws NinepException if the name cannot be a port's; after {@link #on}, also if there is no
   *     such port
   */
  public Subscription listen(String port, PlumbPort reader) throws NinepException {
    if (!isPortName(port)) {
      throw new NinepException(Printable.excerpt(port) + " is not a port");
    }
    PortSubscription subscription = new PortSubscription(port, reader, reconnector);
    if (reconnector == null) {
      try {
        subscription.open(root());
      } catch (NinepException e) {
        throw new NinepException(
            "port " + Printable.excerpt(port) + ": " + e.getMessage(), e.errno());
      } catch (IOException e) {
        throw NinepException.from(e);
      }
    }
    subscriptions.add(subscription);
    var unused = subscription.ended().whenComplete((ok, e) -> subscriptions.remove(subscription));
    if (closed) {
      subscription.close();
    }
    subscription.start();
    return subscription;
  }

  /** Stops reading ports, and hangs up if the connection is its own. This may be repeated. */
  @Override
  public void close() {
    closed = true;
    if (reconnector != null) {
      reconnector.close();
    }
    for (PortSubscription subscription : subscriptions) {
      subscription.close();
    }
  }

  private Fid root() throws IOException {
    if (reconnector != null) {
      return reconnector.root();
    } else if (closed || directory == null) {
      throw new IOException("the client of plumb is closed");
    }
    return directory;
  }

  /** A message that came before its port was open again would start a second editor. */
  private void openPorts(Fid root) throws IOException {
    for (PortSubscription subscription : subscriptions) {
      subscription.tryOpen(root);
    }
  }

  private static boolean isPortName(String name) {
    return !name.contains("/") && !NOT_PORTS.contains(name);
  }

  private boolean has(String file) throws NinepException {
    try {
      Fid root = root();
      try {
        root.walk(file).close();
        return true;
      } catch (NinepException absent) {
        return false;
      }
    } catch (IOException e) {
      throw NinepException.from(e);
    }
  }

  private void require(String file, String ability) throws NinepException {
    if (!has(file)) {
      throw new NinepException("this plumber cannot " + ability, NinepException.ENOENT);
    }
  }

  private String ask(Message message, String file) throws NinepException {
    try (Fid query = root().open(file, OpenMode.ORDWR)) {
      query.write(0, message.pack());
      return new String(query.readAll(), UTF_8);
    } catch (IOException e) {
      throw NinepException.from(e);
    }
  }

  private String read(String file) throws NinepException {
    try (Fid text = root().open(file, OpenMode.OREAD)) {
      return new String(text.readAll(), UTF_8);
    } catch (IOException e) {
      throw NinepException.from(e);
    }
  }

  private void writeRules(OpenMode mode, byte[] content) throws NinepException {
    try {
      Fid rules = root().open("rules", mode);
      try {
        rules.write(0, content);
      } catch (NinepException refusal) {
        try (rules) {
          throw refusal;
        }
      } catch (IOException cutShort) {
        // A clunk would put the first part in force, so only a hang-up may end this fid.
        if (reconnector != null) {
          reconnector.reconnect(rules, cutShort);
        }
        throw cutShort;
      }
      rules.clunk();
    } catch (IOException e) {
      throw NinepException.from(e);
    }
  }
}
