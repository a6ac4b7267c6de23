package org.ninep.registry.internal.tree;

import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Qid;
import org.ninep.protocol.Stat;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;
import org.ninep.registry.internal.catalog.CatalogEntry;
import org.ninep.registry.internal.core.Descriptions;
import org.ninep.registry.internal.core.Ref;
import org.ninep.registry.internal.core.Services;
import org.ninep.registry.store.Stored;

/** A service's file. */
record ServiceNode(Services services, Executor worker, Ref ref) implements Node {
  /** The qid paths below this are the control files'. */
  private static final long FIRST_PATH = 16;

  /**
   * Even a short write costs as much as the whole description, so a long one's go to the worker.
   */
  private static final int LARGE = 2048;

  static Stat stat(CatalogEntry entry) {
    Stored service = entry.stored();
    Qid qid = new Qid(Qid.QTFILE, service.revision(), FIRST_PATH + entry.id());
    int time = (int) service.mtime();
    String owner = service.owner();
    return new Stat(qid, 0644, time, time, 0, service.name(), owner, owner, owner);
  }

  @Override
  public Stat stat() throws NinepException {
    return stat(services.get(ref));
  }

  /** Anyone may write the directory, so the session lets anyone ask for ORCLOSE. */
  @Override
  public Handle open(User user, OpenMode mode) throws NinepException {
    if (mode.removesOnClose() && !stat().uid().equals(user.name())) {
      throw NinepException.permissionDenied();
    }
    return handle(user);
  }

  @Override
  public CompletionStage<?> remove(User user) {
    return services.remove(user.name(), ref);
  }

  SnapshotFileHandle handle(User user) {
    return new SnapshotFileHandle(
        new SnapshotReader(worker, CatalogEntry::line),
        () -> services.catalog().snapshot(services.get(ref))) {
      @Override
      public void write(Write request) throws NinepException {
        if (services.get(ref).length() > LARGE) {
          worker.execute(() -> update(user, request));
        } else {
          update(user, request);
        }
      }
    };
  }

  private void update(User user, Write request) {
    try {
      List<String> pairs = Descriptions.words(request.data(), services.limits());
      if (pairs.isEmpty()) {
        throw new NinepException("bad syntax: expected attribute/value pairs");
      }
      // One word is never a pair, so no write of pairs can be taken for this.
      boolean unsets = pairs.size() == 1 && pairs.get(0).startsWith("-");
      request.doneWhen(
          unsets
              ? services.unset(user.name(), ref, pairs.get(0).substring(1))
              : services.update(user.name(), ref, pairs));
    } catch (NinepException | RuntimeException e) {
      request.fail(e);
    }
  }
}
