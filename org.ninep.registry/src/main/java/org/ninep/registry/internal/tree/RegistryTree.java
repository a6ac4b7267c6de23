package org.ninep.registry.internal.tree;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.file.EventFile;
import org.ninep.protocol.text.Words;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.User;
import org.ninep.registry.internal.catalog.Catalog;
import org.ninep.registry.internal.catalog.CatalogEntry;
import org.ninep.registry.internal.catalog.Filter;
import org.ninep.registry.internal.core.Ref;
import org.ninep.registry.internal.core.Services;

/** The one directory of registry(4): the control files, and a file for each service. */
public final class RegistryTree implements FileTree, Node {
  private static final List<String> LISTED = List.of("new", "index", "find", "event");
  private static final String BACKUP = ".backup";

  private static final int EVENT_DIGITS = 8;

  private final Services services;
  private final Catalog catalog;
  private final Executor worker;
  private final Stat root;
  private final Map<String, Node> controls = new HashMap<>();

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
    add(
        "find",
        0666,
        (user, mode) -> new FindHandle(services, new SnapshotReader(worker, CatalogEntry::line)));
    EventFile event = EventFile.ofLatest(entry("event", 0444));
    add("event", 0444, event::open);
    catalog.onVersion(
        version -> {
          if (event.readers() > 0) {
            String digits = Long.toString(version);
            event.publish("0".repeat(Math.max(0, EVENT_DIGITS - digits.length())) + digits + "\n");
          }
        });
    add(".changes", 0666, (user, mode) -> new ChangesHandle(services));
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
    CatalogEntry entry = catalog.get(name);
    if (entry == null) {
      throw NinepException.notFound();
    }
    return new ServiceNode(services, worker, new Ref(entry.name(), entry.serial()));
  }

  /** Walks the live catalog by id, up to where it ended at the start, so no name comes twice. */
  @Override
  public Iterator<Stat> list() throws IOException {
    long last = catalog.lastId();
    List<Stat> listed = new ArrayList<>();
    for (String name : LISTED) {
      listed.add(walk(name).stat());
    }
    Iterator<Stat> first = listed.iterator();
    return new Iterator<>() {
      private @Nullable Stat next;
      private long id;

      @Override
      public boolean hasNext() {
        if (next == null && first.hasNext()) {
          next = first.next();
        } else if (next == null) {
          CatalogEntry entry = catalog.all().from(id);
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

  /** Anyone may write the directory, so the session lets anyone ask for ORCLOSE. */
  private void add(String name, int permissions, Node.Opener handles) {
    Node.Opener opener =
        (user, mode) -> {
          if (mode.removesOnClose() && !name.equals("new")) {
            throw NinepException.permissionDenied();
          }
          return handles.open(user, mode);
        };
    controls.put(name, Node.file(entry(name, permissions), opener));
  }

  private Stat entry(String name, int permissions) {
    return Stat.of(controls.size() + 1L, name, permissions, root.uid());
  }

  private Handle index() {
    return new SnapshotFileHandle(
        new SnapshotReader(worker, CatalogEntry::line), () -> catalog.snapshot(Filter.ALL));
  }

  private String status() {
    StringBuilder text = new StringBuilder();
    services
        .status()
        .forEach(
            (key, value) -> text.append(Words.join(List.of(key, value.toString()))).append('\n'));
    return text.toString();
  }
}
