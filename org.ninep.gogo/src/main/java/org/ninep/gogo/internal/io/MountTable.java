package org.ninep.gogo.internal.io;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/** A shell's name space. A mount hides any earlier one at its path. Guarded by {@code this}. */
public final class MountTable {
  private final List<Entry> entries = new ArrayList<>();

  /**
   * One mount.
   *
   * @param path where it is, in the form that {@link #clean} gives
   * @param source what is there
   */
  public record Entry(String path, MountSource source) {
    /** Returns what is left of a clean path that this mount holds. */
    public String below(String held) {
      return held.substring(path.length());
    }
  }

  /** Makes a table of the local name space, with each tree also at its usual place. */
  public MountTable() {
    entries.add(new Entry("/", MountSource.local("")));
    for (StandardTree tree : StandardTree.values()) {
      entries.add(new Entry(tree.mountPoint(), MountSource.local(tree.aname())));
    }
  }

  /** Returns an absolute path with no {@code .}, {@code ..} or spare slashes. */
  public static String clean(String path) throws NinepException {
    if (!path.startsWith("/")) {
      throw new NinepException(Printable.excerpt(path) + " does not start with /");
    }
    Deque<String> names = new ArrayDeque<>();
    for (String name : path.split("/", -1)) {
      if (name.equals("..")) {
        names.pollLast();
      } else if (!name.isEmpty() && !name.equals(".")) {
        names.add(name);
      }
    }
    return "/" + String.join("/", names);
  }

  /** Adds a mount. */
  public synchronized void mount(String path, MountSource source) throws NinepException {
    entries.add(new Entry(clean(path), source));
  }

  /** Takes away the latest mount at a path. */
  public synchronized void unmount(String path) throws NinepException {
    String point = clean(path);
    for (int i = entries.size() - 1; i >= 0; i--) {
      if (entries.get(i).path().equals(point)) {
        entries.remove(i);
        return;
      }
    }
    throw new NinepException(point + ": not mounted");
  }

  /** Returns the mounts, oldest first. */
  public synchronized List<Entry> entries() {
    return List.copyOf(entries);
  }

  /** Returns the mount that holds a clean path. */
  public synchronized Entry holderOf(String path) throws NinepException {
    Entry best = null;
    for (Entry entry : entries) {
      boolean holds = entry.path().equals("/") || (path + "/").startsWith(entry.path() + "/");
      if (holds && (best == null || entry.path().length() >= best.path().length())) {
        best = entry;
      }
    }
    if (best == null) {
      throw new NinepException(path + ": nothing is mounted there", NinepException.ENOENT);
    }
    return best;
  }
}
