package org.ninep.registry.internal.tree;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.text.Words;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.User;
import org.ninep.registry.internal.catalog.Catalog;
import org.ninep.registry.internal.catalog.Entry;
import org.ninep.registry.internal.catalog.Filter;
import org.ninep.registry.internal.core.Ref;
import org.ninep.registry.internal.core.Services;

/** The one directory of registry(4): the control files, and a file for each service. */
public final class RegistryTree implements FileTree, Node {
  private static final List<String> LISTED = List.of("new", "index", "find", "event");
  private static final String BACKUP = ".backup";

  private final Services services;
  private final Catalog catalog;
  private final Executor worker;
  private final Stat root;
  private final Map<String, ControlFile> controls = new HashMap<>();

  /**
   * Serves a registry.
   *
   * @param owner who owns the control files
   * @param worker takes the work that would hold up other clients: long searches, and imports
   */
  public RegistryTree(Services services, String owner, Executor worker) {
    this.services = services;
    this.catalog = services.catalog();
    this.worker = worker;
    root = Stat.of(0, "/", Stat.DMDIR | 0777, owner);
    Semaphore importer = new Semaphore(1);
    add("new", 0666, (user, mode) -> new NewHandle(services, worker, user, mode));
    add("index", 0444, (user, mode) -> index());
    add("find", 0666, (user, mode) -> new FindHandle(services, new Listing(worker, Entry::line)));
    add("event", 0444, (user, mode) -> new EventHandle(catalog));
    add(".changes", 0666, (user, mode) -> new ChangesHandle(catalog));
    add(".status", 0444, (user, mode) -> Handle.snapshot(this::status));
    add(BACKUP, 0600, (user, mode) -> new BackupHandle(services, worker, importer));
  }

  @Override
  public Node root() {
    return this;
  }

  @Override
  public boolean mayBlock() {
    return false;
  }

  /** An import makes services in any user's name, so a claimed name is not enough for it. */
  @Override
  public boolean isOwner(User user, Stat file) {
    return file.name().equals(BACKUP) ? user.hostOwner() : FileTree.super.isOwner(user, file);
  }

  @Override
  public Stat stat() {
    return root.withVersion((int) catalog.version());
  }

  @Override
  public Node walk(String name) throws NinepException {
    Node control = controls.get(name);
    if (control != null) {
      return control;
    }
    Entry entry = catalog.get(name);
    if (entry == null) {
      throw NinepException.notFound();
    }
    return new ServiceNode(services, worker, Ref.to(entry.stored()));
  }

  /** Walks the live catalog by id, up to where it ended at the start, so no name comes twice. */
  @Override
  public Iterator<Stat> list() {
    long last = catalog.lastId();
    Iterator<String> names = LISTED.iterator();
    return new Iterator<>() {
      private @Nullable Stat next;
      private long id;

      @Override
      public boolean hasNext() {
        if (next == null && names.hasNext()) {
          next = requireNonNull(controls.get(names.next())).stat();
        } else if (next == null) {
          Entry entry = catalog.all().from(id);
          if (entry != null && entry.id() <= last) {
            id = entry.id() + 1;
            next = ServiceNode.stat(entry);
          }
        }
        return next != null;
      }

      @Override
      public Stat next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        Stat stat = requireNonNull(next);
        next = null;
        return stat;
      }
    };
  }

  private void add(String name, int mode, BiFunction<User, OpenMode, Handle> handles) {
    Stat stat = Stat.of(controls.size() + 1L, name, mode, root.uid());
    controls.put(name, new ControlFile(stat, handles));
  }

  private Handle index() {
    return new ListingHandle(new Listing(worker, Entry::line), () -> catalog.snapshot(Filter.ALL));
  }

  private String status() {
    StringBuilder text = new StringBuilder();
    services
        .status()
        .forEach(
            (key, value) -> text.append(Words.join(List.of(key, value.toString()))).append('\n'));
    return text.toString();
  }

  private record ControlFile(Stat stat, BiFunction<User, OpenMode, Handle> handles)
      implements Node {
    @Override
    public Handle open(User user, OpenMode mode) throws NinepException {
      if (mode.removesOnClose() && !stat.name().equals("new")) {
        throw NinepException.permissionDenied();
      }
      return handles.apply(user, mode);
    }
  }
}
