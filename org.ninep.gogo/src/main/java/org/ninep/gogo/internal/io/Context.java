package org.ninep.gogo.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.support.Failures;
import org.ninep.protocol.support.Printable;

/**
 * One run of a command. It belongs to the command's thread, but any thread may close it, which
 * hangs up its connections and so ends the command.
 */
public final class Context implements AutoCloseable {
  private final String command;
  private final Console console;
  private final Output out;
  private final Dialer dialer;
  private final MountTable mounts;
  private final @Nullable Holdings holdings;
  private final Map<Fid, Client> connections = new ConcurrentHashMap<>();
  private final Map<Mount, Fid> roots = new HashMap<>();
  private boolean failed;

  /**
   * Prepares a run.
   *
   * @param holdings the shell's, or null if the process ends with the command
   */
  public Context(
      String command,
      Console console,
      Dialer dialer,
      MountTable mounts,
      @Nullable Holdings holdings) {
    this.command = command;
    this.console = console;
    this.out = new Output(console.out(), console.writesTerminal());
    this.dialer = dialer;
    this.mounts = mounts;
    this.holdings = holdings;
  }

  /** Returns the command's name. */
  public String command() {
    return command;
  }

  /** Returns the streams. Print with {@link #out} and {@link #warn}. */
  public Console console() {
    return console;
  }

  /** Returns standard output. */
  public Output out() {
    return out;
  }

  /** Returns the mount table. */
  public MountTable mounts() {
    return mounts;
  }

  /** Returns whether a shell goes on after the command. */
  public boolean inShell() {
    return holdings != null;
  }

  /** Prints one line on standard error. */
  public void warn(String text) {
    byte[] line = (Printable.escape(command + ": " + text) + "\n").getBytes(UTF_8);
    console.err().write(line, 0, line.length);
    console.err().flush();
  }

  /** Prints an error, after which the command may go on but cannot succeed. */
  public void fail(String text) {
    failed = true;
    warn(text);
  }

  /** Ends the output, and returns whether nothing failed. */
  public boolean finish() throws IOException {
    out.finish();
    return !failed;
  }

  /** Returns the path of one of the host's files. */
  public Path file(String name) throws NinepException {
    try {
      return console.directory().resolve(name);
    } catch (InvalidPathException e) {
      throw new NinepException("bad file name " + Printable.excerpt(name));
    }
  }

  /** Reads one of the host's files; {@code -} is standard input. */
  public byte[] read(String name) throws IOException {
    if (name.equals("-")) {
      return console.in().readAllBytes();
    }
    Path file = file(name);
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw Failures.about(Path.of(name), e);
    }
  }

  /** Returns the root of a tree, connecting if this command has not yet. */
  public Fid attach(Mount mount) throws IOException {
    Fid root = roots.get(mount);
    if (root == null) {
      Client client =
          mount.address().equals(Mount.LOCAL)
              ? dialer.local()
              : dialer.dial(mount.address(), mount.credentials());
      try {
        root = client.attach(mount.credentials(), mount.aname());
      } catch (IOException e) {
        client.close();
        String tree = mount.aname().isEmpty() ? "" : " " + mount.aname();
        throw e instanceof NinepException refusal
            ? new NinepException(mount.address() + tree + ": " + e.getMessage(), refusal.errno())
            : e;
      }
      connections.put(root, client);
      roots.put(mount, root);
    }
    return root;
  }

  /** Finds a path in the mount table. */
  public Place place(String path) throws IOException {
    String clean = MountTable.clean(path);
    MountTable.Entry holder = mounts.holderOf(clean);
    return new Place(attach(holder.mount()), clean.substring(holder.path().length()), clean);
  }

  /** Finds a tree on a server, which may serve a whole name space or that tree alone. */
  public Place place(Mount server, Tree tree) throws IOException {
    Place root = new Place(attach(server), "", "/");
    return root.resolve(tree.landmark()).exists() ? root : root.resolve(tree.aname());
  }

  /** Leaves a connection with the shell, to keep while a file that is open on it exists. */
  public void hold(Place place, Fid file) {
    Client client = requireNonNull(connections.remove(place.root()));
    sweep();
    requireNonNull(holdings).hold(file, client);
  }

  /** Has the shell let go of connections that it need keep no longer. */
  public void sweep() {
    if (holdings != null) {
      holdings.sweep();
    }
  }

  @Override
  public void close() {
    connections.values().forEach(Client::close);
  }
}
