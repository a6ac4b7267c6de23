package org.ninep.protocol.file;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.file.FileObserver.Change;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.User;

/** What a file and a directory in memory have in common. The volume's monitor guards it. */
final class MemoryEntry {
  /** Who makes the changes that come from Java. */
  static final User PROGRAM = new User(Host.user(), true);

  /** The room that an entry takes, with the longest name. So empty files are limited too. */
  static final int COST = 1024;

  private static final int LONGEST_NAME = 255;

  final MemoryVolume volume;

  /** A directory's files. A listing walks them with no lock. */
  final ConcurrentMap<String, Node> files = new ConcurrentSkipListMap<>();

  private final @Nullable MemoryEntry parent;
  private Stat stat;
  private boolean removed;

  /** Changes a file's length, or refuses to. */
  interface Resizer {
    void resize(long length) throws NinepException;
  }

  MemoryEntry(MemoryVolume volume, @Nullable MemoryEntry parent, Stat stat) {
    this.volume = volume;
    this.parent = parent;
    this.stat = stat;
  }

  /** Returns the entry, less its length, or throws if the file has been removed. */
  Stat stat() throws NinepException {
    if (removed) {
      throw NinepException.notFound();
    }
    return stat;
  }

  String path() {
    Deque<String> names = new ArrayDeque<>();
    for (MemoryEntry at = this; at.parent != null; at = at.parent) {
      names.addFirst(at.stat.name());
    }
    return parent == null ? stat.name() : String.join("/", names);
  }

  /** Returns the path of a file of this directory. */
  String pathOf(String name) {
    return parent == null ? name : path() + "/" + name;
  }

  boolean isRemoved() {
    return removed;
  }

  void modifiedBy(User user) {
    int now = (int) Instant.now().getEpochSecond();
    stat =
        new Stat(
                stat.qid(),
                stat.mode(),
                now,
                now,
                0,
                stat.name(),
                stat.uid(),
                stat.gid(),
                user.name())
            .withVersion(stat.qid().version() + 1);
  }

  /** Refuses a name that this directory cannot take. */
  void checkFree(String name) throws NinepException {
    if (name.length() > LONGEST_NAME) {
      throw new NinepException(
          "the name " + Printable.excerpt(name) + " is over " + LONGEST_NAME + " characters", 36);
    } else if (name.matches("\\.{0,2}")
        || name.chars().anyMatch(c -> c == '/' || Character.isISOControl(c))) {
      throw new NinepException("bad file name " + Printable.excerpt(name));
    } else if (files.containsKey(name)) {
      throw NinepException.exists();
    }
  }

  CompletionStage<?> remove(User user, Resizer contents) throws NinepException {
    String path;
    synchronized (volume) {
      String name = stat().name();
      if (parent == null) {
        throw NinepException.permissionDenied();
      } else if (!files.isEmpty()) {
        throw new NinepException("directory is not empty", 39);
      }
      contents.resize(0);
      volume.give(COST);
      removed = true;
      parent.files.remove(name);
      parent.modifiedBy(user);
      path = path();
    }
    volume.tell(Change.REMOVED, path, user);
    return completedFuture(null);
  }

  /** Makes all of a change or none: what may be refused comes first. */
  void wstat(User user, Stat change, Resizer contents) throws NinepException {
    String before;
    String after;
    synchronized (volume) {
      stat();
      before = path();
      if (!change.name().isEmpty()) {
        if (parent == null) {
          throw NinepException.wstatProhibited();
        }
        parent.checkFree(change.name());
      }
      if (change.length() != -1) {
        contents.resize(change.length());
        modifiedBy(user);
      }
      if (parent != null && !change.name().isEmpty()) {
        parent.files.put(change.name(), parent.files.remove(stat.name()));
        parent.modifiedBy(user);
        stat = stat.withName(change.name());
      }
      stat = change.mode() == -1 ? stat : stat.withMode(change.mode());
      stat = change.mtime() == -1 ? stat : stat.withMtime(change.mtime());
      stat = change.gid().isEmpty() ? stat : stat.withGid(change.gid());
      after = path();
    }
    if (!after.equals(before)) {
      volume.tell(Change.REMOVED, before, user);
      volume.tell(Change.CREATED, after, user);
    }
    if (change.length() != -1) {
      volume.tell(Change.WRITTEN, after, user);
    }
  }
}
