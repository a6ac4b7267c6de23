package org.ninep.protocol.server;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;

/**
 * A whole read-write file system in memory, with groups: what the product's own trees never use.
 */
final class MemoryTree implements FileTree {
  final AtomicInteger openHandles = new AtomicInteger();
  private final AtomicLong paths = new AtomicLong();
  private final File root =
      new File(null, Stat.of(0, "/", Stat.DMDIR | 0777, "glenda").withGid("sys"));

  @Override
  public Node root() {
    return root;
  }

  @Override
  public boolean mayBlock() {
    return false;
  }

  /** The group sys is led by glenda, and bob is in it. */
  @Override
  public boolean isMember(User user, String group) {
    return user.name().equals(group)
        || (group.equals("sys") && Set.of("glenda", "bob").contains(user.name()));
  }

  @Override
  public boolean isLeader(User user, String group) {
    return user.name().equals(group.equals("sys") ? "glenda" : group);
  }

  private final class File implements Node {
    private final File parent;
    private final Map<String, File> files = new ConcurrentSkipListMap<>();
    private Stat stat;
    private byte[] bytes = new byte[0];

    File(File parent, Stat stat) {
      this.parent = parent;
      this.stat = stat;
    }

    @Override
    public Stat stat() {
      return stat.withLength(bytes.length);
    }

    @Override
    public Node walk(String name) throws IOException {
      return Optional.ofNullable(files.get(name)).orElseThrow(NinepException::notFound);
    }

    @Override
    public Iterator<Stat> list() {
      return files.values().stream().map(File::stat).iterator();
    }

    @Override
    public Node create(User user, String name, int mode) throws IOException {
      File file =
          new File(
              this, Stat.of(paths.incrementAndGet(), name, mode, user.name()).withGid(stat.gid()));
      if (files.putIfAbsent(name, file) != null) {
        throw NinepException.exists();
      }
      return file;
    }

    @Override
    public CompletionStage<?> remove(User user) throws IOException {
      if (!files.isEmpty()) {
        throw new NinepException("Directory not empty", 39);
      }
      return parent.files.remove(stat.name(), this)
          ? completedFuture(null)
          : failedFuture(NinepException.notFound());
    }

    @Override
    public void wstat(User user, Stat change) throws IOException {
      if (!change.name().isEmpty()) {
        if (parent.files.putIfAbsent(change.name(), this) != null) {
          throw NinepException.exists();
        }
        parent.files.remove(stat.name());
        stat = stat.withName(change.name());
      }
      stat = change.mode() == -1 ? stat : stat.withMode(change.mode());
      stat = change.mtime() == -1 ? stat : stat.withMtime(change.mtime());
      stat = change.gid().isEmpty() ? stat : stat.withGid(change.gid());
      bytes =
          change.length() == -1
              ? bytes
              : Arrays.copyOf(bytes, (int) Math.min(change.length(), 1 << 20));
    }

    @Override
    public Handle open(User user, OpenMode mode) {
      bytes = mode.truncates() ? new byte[0] : bytes;
      openHandles.incrementAndGet();
      return new Handle() {
        @Override
        public void read(Read request) {
          request.replyFrom(bytes);
        }

        @Override
        public void write(Write request) {
          if (request.offset() > 1 << 20) {
            request.fail(NinepException.illegalOffset());
            return;
          }
          int at = (int) request.offset();
          bytes = Arrays.copyOf(bytes, Math.max(bytes.length, at + request.data().length));
          System.arraycopy(request.data(), 0, bytes, at, request.data().length);
          stat = stat.withVersion(stat.qid().version() + 1);
          request.done();
        }

        @Override
        public CompletionStage<?> close(boolean clunked) {
          openHandles.decrementAndGet();
          return completedFuture(null);
        }
      };
    }
  }
}
