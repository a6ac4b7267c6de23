package org.ninep.protocol.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.CompletionStage;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.file.FileObserver.Change;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.Stats;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;

/**
 * An ordinary file, kept in memory: it is read and written at any offset, and can be truncated. A
 * write that would take it past its limit is refused, and changes nothing.
 *
 * <pre>{@code
 * MemoryFile motd = new MemoryFile("motd");
 * motd.set("welcome\n");
 * }</pre>
 *
 * <p>The volume's monitor guards its state.
 */
public final class MemoryFile implements Node {
  private static final int LONGEST = Integer.MAX_VALUE - 8;

  private final MemoryEntry entry;
  private final MemoryVolume volume;

  /** All of it counts against the limit. Past {@code length} it holds zeros. */
  private byte[] data = {};

  private int length;

  /** Makes an empty file of up to 16 MiB that anyone may read, and the server's user may write. */
  public MemoryFile(String name) {
    this(Stats.file(name, 0644), MemoryVolume.DEFAULT_LIMIT);
  }

  /** Makes an empty file with any entry, of up to {@code limit} bytes. */
  public MemoryFile(Stat stat, long limit) {
    this(new MemoryEntry(new MemoryVolume(limit), null, stat));
  }

  MemoryFile(MemoryEntry entry) {
    this.entry = entry;
    this.volume = entry.volume;
  }

  /** Sets the one observer of this file and of any that share its top directory; returns this. */
  public MemoryFile onChange(FileObserver observer) {
    volume.observe(observer);
    return this;
  }

  /** Returns a copy of the contents. */
  public byte[] bytes() {
    synchronized (volume) {
      return Arrays.copyOf(data, length);
    }
  }

  /** Returns the contents as UTF-8 text. */
  public String text() {
    return new String(bytes(), UTF_8);
  }

  /** Replaces the contents with a text. */
  public void set(String text) throws NinepException {
    set(text.getBytes(UTF_8));
  }

  /** Replaces the contents with a copy of some bytes, unless they do not fit. */
  public void set(byte[] contents) throws NinepException {
    synchronized (volume) {
      replace(contents);
    }
    written(MemoryEntry.PROGRAM);
  }

  @Override
  public Stat stat() throws NinepException {
    synchronized (volume) {
      return entry.stat().withLength(length);
    }
  }

  @Override
  public Handle open(User user, OpenMode mode) throws NinepException {
    synchronized (volume) {
      boolean truncates = stat().length() > 0 && mode.truncates();
      if (truncates) {
        resize(0);
        entry.modifiedBy(user);
      }
      return new Opening(user, truncates);
    }
  }

  @Override
  public CompletionStage<?> remove(User user) throws NinepException {
    return entry.remove(user, this::resize);
  }

  @Override
  public void wstat(User user, Stat change) throws NinepException {
    entry.wstat(user, change, this::resize);
  }

  void replace(byte[] contents) throws NinepException {
    entry.stat();
    resize(contents.length);
    System.arraycopy(contents, 0, data, 0, length);
    entry.modifiedBy(MemoryEntry.PROGRAM);
  }

  /** Spare room is an eighth at most, so that appending is cheap but the limit means much. */
  private void resize(long wanted) throws NinepException {
    if (wanted > data.length) {
      long spare = Math.max(0, Math.min(length / 8, volume.free() - (wanted - data.length)));
      volume.take(wanted > LONGEST ? Long.MAX_VALUE : wanted - data.length);
      int room = (int) Math.min(wanted + spare, LONGEST);
      volume.take(room - wanted);
      data = Arrays.copyOf(data, room);
    } else if (wanted < length) {
      volume.give(data.length - wanted);
      data = Arrays.copyOf(data, (int) wanted);
    }
    length = (int) wanted;
  }

  private void written(User user) {
    String path;
    synchronized (volume) {
      if (entry.isRemoved()) {
        return;
      }
      path = entry.path();
    }
    volume.tell(Change.WRITTEN, path, user);
  }

  private final class Opening implements Handle {
    private final User user;
    private boolean changed;

    Opening(User user, boolean changed) {
      this.user = user;
      this.changed = changed;
    }

    @Override
    public void read(Read request) throws NinepException {
      synchronized (volume) {
        entry.stat();
        int start = (int) Math.min(request.offset(), length);
        int end = start + Math.min(request.count(), length - start);
        request.reply(ByteBuffer.wrap(Arrays.copyOfRange(data, start, end)));
      }
    }

    @Override
    public void write(Write request) throws NinepException {
      byte[] bytes = request.data();
      synchronized (volume) {
        entry.stat();
        resize(Math.max(length, Math.min(request.offset(), Integer.MAX_VALUE) + bytes.length));
        System.arraycopy(bytes, 0, data, (int) request.offset(), bytes.length);
        entry.modifiedBy(user);
      }
      changed = true;
      request.done();
    }

    @Override
    public CompletionStage<?> close(boolean clunked) {
      if (changed) {
        written(user);
      }
      return completedFuture(null);
    }
  }
}
