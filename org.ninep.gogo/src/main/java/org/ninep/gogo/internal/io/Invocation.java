package org.ninep.gogo.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.syntax.UsageException;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Remote;
import org.ninep.protocol.support.Failures;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.FileLimit;

/**
 * One run of a command. It belongs to the command's thread, but any thread may warn, and any may
 * close it, which hangs up its connections and so ends the command.
 */
public final class Invocation implements AutoCloseable {
  private final String command;
  private final Console console;
  private final StandardOutput out;
  private final MountTable mounts;
  private final @Nullable HeldServices held;
  private final @Nullable Launcher launcher;
  private final String shellVersion;
  private final IdentityHashMap<MountSource, Fid> roots = new IdentityHashMap<>();

  /** Guarded by itself. */
  private final List<AutoCloseable> resources = new ArrayList<>();

  private Dialer dialer;
  private String namespace = "";
  private boolean traced;
  private volatile int status;

  /** Prepares a run in a shell, which keeps the mount table and the held services. */
  public Invocation(
      String command,
      Console console,
      Dialer dialer,
      MountTable mounts,
      HeldServices held,
      String version) {
    this(command, console, dialer, mounts, held, version, null);
  }

  /** Prepares a run that is the whole of this process's work. */
  public Invocation(String command, Console console, Dialer dialer, Launcher launcher) {
    this(command, console, dialer, new MountTable(), null, "", launcher);
  }

  private Invocation(
      String command,
      Console console,
      Dialer dialer,
      MountTable mounts,
      @Nullable HeldServices held,
      String shellVersion,
      @Nullable Launcher launcher) {
    this.command = command;
    this.console = console;
    this.out = new StandardOutput(console);
    this.dialer = dialer;
    this.mounts = mounts;
    this.held = held;
    this.shellVersion = shellVersion;
    this.launcher = launcher;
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
  public StandardOutput out() {
    return out;
  }

  /** Returns the mount table. */
  public MountTable mounts() {
    return mounts;
  }

  /** Returns whether a shell goes on after the command. */
  public boolean inShell() {
    return held != null;
  }

  /** Returns what runs a command that is not in a shell. */
  public Launcher launcher() {
    return requireNonNull(launcher);
  }

  /** Returns the version of the commands. */
  public String version() {
    return launcher == null ? shellVersion : launcher.version();
  }

  /** Prints one line on standard error, after the command's name. */
  public void warn(String text) {
    printError(command + ": " + text);
  }

  /** Prints one line on standard error. */
  public void printError(String text) {
    byte[] line = (Printable.escape(text) + "\n").getBytes(UTF_8);
    console.err().write(line, 0, line.length);
    console.err().flush();
  }

  /** Prints an error, after which the command may go on but cannot succeed. */
  public void fail(String text) {
    status = 1;
    warn(text);
  }

  /** Sets the exit status. */
  public void exitWith(int status) {
    this.status = status;
  }

  /** Ends the output, and returns the exit status. */
  public int finish() throws IOException {
    out.finish();
    return status;
  }

  /** Returns the path of one of the host's files. */
  public Path file(String name) throws NinepException {
    try {
      return console.directory().resolve(name);
    } catch (InvalidPathException e) {
      throw new NinepException("bad file name " + Printable.excerpt(name));
    }
  }

  /** Opens one of the host's files until the command ends; {@code -} is standard input. */
  public InputStream open(String name) throws IOException {
    if (name.equals("-")) {
      return console.in();
    }
    Path file = file(name);
    if (Files.isDirectory(file)) {
      throw new NinepException(name + ": is a folder, not a file");
    }
    try {
      return closeAtEnd(Files.newInputStream(file));
    } catch (IOException e) {
      throw Failures.about(Path.of(name), e);
    }
  }

  /** Reads one of the host's files whole, or refuses it; {@code -} is standard input. */
  public byte[] read(String name, int limit) throws IOException {
    return new FileLimit("the most that " + command + " reads", limit)
        .read(name.equals("-") ? "standard input" : name, open(name));
  }

  /** Takes the local server to be the one whose sockets are in a folder. */
  public void useNamespace(String folder) throws IOException {
    if (folder.isEmpty()) {
      throw new UsageException("--namespace needs a folder");
    }
    namespace = file(folder).toString();
    dialer = Dialer.posted(Path.of(namespace));
  }

  /** Returns the folder that {@link #useNamespace} was given; empty for the default one. */
  public String namespace() {
    return namespace;
  }

  /** Prints the 9P messages of later connections on standard error. */
  public void trace() {
    traced = true;
  }

  /** Returns a server as the remote clients take it. */
  public Remote remote(MountSource source) {
    List<String> all = source.addresses();
    Remote remote =
        source.isLocal()
            ? Remote.local()
            : Remote.at(all.get(0), all.subList(1, all.size()).toArray(new String[0]));
    remote =
        remote.withDialer(dialer).withAname(source.aname()).withCredentials(source.credentials());
    return traced ? remote.withTrace(this::printError) : remote;
  }

  /** Returns the root of a tree, connecting if this command has not yet. */
  public Fid attach(MountSource source) throws IOException {
    Fid root = roots.get(source);
    if (root == null) {
      try {
        root = remote(source).attach();
      } catch (IOException e) {
        if (source.isLocal() && e.getCause() instanceof SocketException) {
          throw new IOException(
              e.getMessage() + "; start one with ninep --headless, or give --namespace", e);
        }
        throw e;
      }
      closeAtEnd(root.client());
      roots.put(source, root);
    }
    return root;
  }

  /** Finds a path in the mount table. */
  public RemoteFile locate(String path) throws IOException {
    String clean = MountTable.clean(path);
    MountTable.Entry holder = mounts.holderOf(clean);
    return new RemoteFile(attach(holder.source()), holder.below(clean), clean);
  }

  /** Returns a resource, which is closed when the command ends. */
  public <T extends AutoCloseable> T closeAtEnd(T resource) {
    synchronized (resources) {
      resources.add(resource);
    }
    return resource;
  }

  /** Leaves a connection with the shell, to keep while a file that is open on it exists. */
  public void hold(Fid file) {
    synchronized (resources) {
      resources.remove(file.client());
    }
    sweep();
    requireNonNull(held).hold(file);
  }

  /** Has the shell let go of connections that it need keep no longer. */
  public void sweep() {
    if (held != null) {
      held.sweep();
    }
  }

  /** Closes the resources, the latest first. */
  @Override
  public void close() {
    List<AutoCloseable> open;
    synchronized (resources) {
      open = new ArrayList<>(resources);
      resources.clear();
    }
    for (int i = open.size() - 1; i >= 0; i--) {
      try {
        open.get(i).close();
      } catch (Exception e) {
        warn(String.valueOf(e.getMessage()));
      }
    }
  }
}
