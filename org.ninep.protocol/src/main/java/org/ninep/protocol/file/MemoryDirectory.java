package org.ninep.protocol.file;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.file.FileObserver.Change;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Stats;
import org.ninep.protocol.tree.User;

/**
 * A directory in memory, in which clients create, write, rename and remove files and directories. A
 * new file belongs to whoever made it.
 *
 * <pre>{@code
 * MemoryDirectory inbox =
 *     new MemoryDirectory("inbox").onChange((change, path, user) -> log.info("{} {}", change, path));
 * inbox.put("welcome", "hello\n".getBytes(UTF_8));
 * }</pre>
 *
 * <p>Everything under it shares one limit, against which each file counts 1 KiB and its contents.
 * What does not fit is refused. The volume's monitor guards its state.
 */
public final class MemoryDirectory implements Node {
  private final MemoryEntry entry;
  private final MemoryVolume volume;

  /** Makes a directory of up to 16 MiB that anyone may read, and the server's user may write. */
  public MemoryDirectory(String name) {
    this(Stats.directory(name, 0755), MemoryVolume.DEFAULT_LIMIT);
  }

  /** Makes a directory with any entry, of up to {@code limit} bytes. */
  public MemoryDirectory(Stat stat, long limit) {
    this(new MemoryEntry(new MemoryVolume(limit), null, stat.withMode(stat.mode() | Stat.DMDIR)));
  }

  private MemoryDirectory(MemoryEntry entry) {
    this.entry = entry;
    this.volume = entry.volume;
  }

  /** Sets the one observer of everything under the top directory, and returns this. */
  public MemoryDirectory onChange(FileObserver observer) {
    volume.observe(observer);
    return this;
  }

  /** Returns the names in this directory, in order. */
  public List<String> names() {
    return List.copyOf(entry.files.keySet());
  }

  /** Returns the plain file at a path below this directory, such as an observer is given. */
  public Optional<MemoryFile> file(String path) {
    Node at = this;
    for (String name : path.split("/", -1)) {
      at = at instanceof MemoryDirectory directory ? directory.entry.files.get(name) : null;
    }
    return at instanceof MemoryFile file ? Optional.of(file) : Optional.empty();
  }

  /**
   * Sets the contents of a file of this directory. If there is none it makes one, whole, that the
   * server's user owns and that whoever may read the directory may read.
   */
  public MemoryFile put(String name, byte[] contents) throws NinepException {
    MemoryFile file;
    String path;
    boolean isNew;
    synchronized (volume) {
      isNew = !(entry.files.get(name) instanceof MemoryFile);
      if (isNew) {
        // Room for both is tried first, so that a refusal leaves no empty file.
        volume.take((long) MemoryEntry.COST + contents.length);
        volume.give((long) MemoryEntry.COST + contents.length);
        add(MemoryEntry.PROGRAM, name, 0600 | (stat().mode() & 0044));
      }
      file = file(name).orElseThrow();
      file.replace(contents);
      path = entry.pathOf(name);
    }
    volume.tell(isNew ? Change.CREATED : Change.WRITTEN, path, MemoryEntry.PROGRAM);
    return file;
  }

  /** Removes a file or an empty directory from this directory. */
  public void delete(String name) throws IOException {
    var unused = walk(name).remove(MemoryEntry.PROGRAM);
  }

  @Override
  public Stat stat() throws NinepException {
    synchronized (volume) {
      return entry.stat();
    }
  }

  @Override
  public Node walk(String name) throws NinepException {
    Node file = entry.files.get(name);
    if (file == null) {
      throw NinepException.notFound();
    }
    return file;
  }

  @Override
  public Iterator<Stat> list() {
    return entry.files.values().stream().flatMap(MemoryDirectory::unlessRemoved).iterator();
  }

  @Override
  public Node create(User user, String name, int mode) throws NinepException {
    Node file;
    String path;
    synchronized (volume) {
      file = add(user, name, mode);
      path = entry.pathOf(name);
    }
    volume.tell(Change.CREATED, path, user);
    return file;
  }

  @Override
  public CompletionStage<?> remove(User user) throws NinepException {
    return entry.remove(user, length -> {});
  }

  @Override
  public void wstat(User user, Stat change) throws NinepException {
    entry.wstat(user, change, length -> {});
  }

  private Node add(User user, String name, int mode) throws NinepException {
    Stat stat = Stats.file(name, mode).withOwner(user.name()).withGid(entry.stat().gid());
    entry.checkFree(name);
    volume.take(MemoryEntry.COST);
    MemoryEntry child = new MemoryEntry(volume, entry, stat);
    Node file = stat.isDirectory() ? new MemoryDirectory(child) : new MemoryFile(child);
    entry.files.put(name, file);
    entry.modifiedBy(user);
    return file;
  }

  private static Stream<Stat> unlessRemoved(Node file) {
    try {
      return Stream.of(file.stat());
    } catch (IOException removed) {
      return Stream.empty();
    }
  }
}
