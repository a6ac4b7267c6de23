package org.ninep.protocol.server;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.User;

/** The root directory, whose files are the trees, and walks across it. Any thread may use it. */
final class Namespace implements FileTree, Node {
  /** 0 is the root's number, and the last is kept for authentication files. */
  static final int LAST_NUMBER = 0xffff;

  private final ConcurrentMap<String, Mount> mounts = new ConcurrentSkipListMap<>();
  private final Stat stat = Stat.of(0, "/", Stat.DMDIR | 0555, Host.user());
  private final AtomicInteger version = new AtomicInteger();
  private final Mount self = new Mount("/", 0, this);

  /** Guarded by this. A tree that comes back gets a new number, so that its qids are new. */
  private int lastNumber;

  synchronized Mount add(String name, FileTree tree) throws NinepException {
    Permissions.checkName(name);
    if (mounts.containsKey(name)) {
      throw new NinepException("there is already a tree called " + Printable.excerpt(name));
    }
    do {
      lastNumber = lastNumber % (LAST_NUMBER - 1) + 1;
    } while (mounts.values().stream().anyMatch(mount -> mount.number() == lastNumber));
    Mount mount = new Mount(name, lastNumber, tree);
    mounts.put(name, mount);
    version.incrementAndGet();
    return mount;
  }

  void remove(Mount mount) {
    if (mounts.remove(mount.name(), mount)) {
      version.incrementAndGet();
      mount.withdraw();
    }
  }

  void close() {
    mounts.values().forEach(this::remove);
  }

  List<String> listed() {
    return mounts.keySet().stream().filter(name -> !name.startsWith(".")).toList();
  }

  /**
   * Finds the root for an attach, on a connection that sees only {@code tree} unless it is empty.
   */
  CompletableFuture<Place> attach(User user, String tree, String aname) throws NinepException {
    String asked = aname.startsWith("/") ? aname.substring(1) : aname;
    String name = asked.isEmpty() ? tree : asked;
    Mount mount = name.isEmpty() ? self : mounts.get(name);
    if (mount == null || !(tree.isEmpty() || tree.equals(name))) {
      throw new NinepException(
          "no tree called " + Printable.excerpt(name) + " is served here", NinepException.ENOENT);
    }
    return mount.call(() -> Place.enter(mount, user, null));
  }

  /** Returns the places that a walk reaches before it fails. It fails only at the first name. */
  CompletableFuture<List<Place>> walk(User user, Place start, List<String> names) {
    List<Place> steps = new ArrayList<>(names.size());
    CompletableFuture<Place> at = completedFuture(start);
    for (String name : names) {
      at =
          at.thenCompose(place -> step(user, place, name))
              .thenApply(
                  place -> {
                    steps.add(place);
                    return place;
                  });
    }
    return at.thenApply(end -> steps)
        .exceptionallyCompose(
            error -> steps.isEmpty() ? failedFuture(error) : completedFuture(steps));
  }

  private CompletableFuture<Place> step(User user, Place from, String name) {
    if (name.equals("..")) {
      return from.mount()
          .call(() -> from.up(user))
          .thenCompose(up -> up.mount().call(up::refreshed));
    }
    Mount tree = from.mount().equals(self) ? mounts.get(name) : null;
    if (tree != null) {
      return tree.call(() -> Place.enter(tree, user, from));
    }
    return from.mount().call(() -> from.down(user, name));
  }

  @Override
  public Node root() {
    return this;
  }

  @Override
  public boolean mayBlock() {
    return false;
  }

  @Override
  public Stat stat() {
    return stat.withVersion(version.get());
  }

  /** These entries are already as clients see them. */
  @Override
  public Iterator<Stat> list() throws IOException {
    List<Stat> entries = new ArrayList<>();
    for (String name : listed()) {
      Mount mount = mounts.get(name);
      if (mount != null) {
        // A tree that may block is not asked, since it could then hang every listing of the root.
        Stat root =
            mount.mayBlock()
                ? stat
                : mount.call(() -> mount.tree().root().stat()).exceptionally(e -> stat).join();
        entries.add(mount.publish(root, true));
      }
    }
    return entries.iterator();
  }
}
