package org.ninep.protocol.server;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Qid;
import org.ninep.protocol.Stat;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.User;

/** An open fid's handle, with what DMAPPEND, DMEXCL and ORCLOSE add to it. */
record OpenFile(Place place, User user, OpenMode mode, Handle handle) {
  private static final int UNDEFINED_MODE_BITS = 0x0c;

  /** Opens a file. This calls the tree. */
  static OpenFile open(Place place, User user, OpenMode mode, SessionParameters parameters)
      throws IOException {
    Stat stat = place.node().stat();
    checkMode(stat.isDirectory(), mode);
    new Permissions(place.mount().tree(), user).checkOpen(stat, mode);
    if (mode.removesOnClose()) {
      place.checkParentIsWritable(user);
    }
    return openPermitted(place.seenAs(stat), user, mode, parameters);
  }

  /** Makes a file and opens it, whatever its permissions. This calls the tree. */
  static OpenFile create(
      Place directory,
      User user,
      String name,
      int perm,
      OpenMode mode,
      SessionParameters parameters)
      throws IOException {
    checkMode((perm & Stat.DMDIR) != 0, mode);
    return openPermitted(directory.create(user, name, perm), user, mode, parameters);
  }

  private static void checkMode(boolean isDirectory, OpenMode mode) throws NinepException {
    if (isDirectory && (mode.writes() || mode.truncates())) {
      throw NinepException.isDirectory();
    }
    if ((mode.bits() & UNDEFINED_MODE_BITS) != 0 || (isDirectory && mode.removesOnClose())) {
      throw NinepException.illegalMode();
    }
  }

  private static OpenFile openPermitted(
      Place place, User user, OpenMode asked, SessionParameters parameters) throws IOException {
    OpenMode mode = has(place, Qid.QTAPPEND) ? asked.withTruncate(false) : asked;
    if (has(place, Qid.QTEXCL) && !place.mount().exclusive().add(place.qid().path())) {
      throw NinepException.inUse();
    }
    OpenFile file = null;
    try {
      Handle handle =
          place.qid().isDirectory()
              ? parameters.openDirectory(place)
              : place.node().open(user, mode);
      file = new OpenFile(place, user, mode, requireNonNull(handle, "open returned null"));
      return file;
    } finally {
      if (file == null) {
        unlock(place);
      }
    }
  }

  /** Returns the file that the fid stands for now. This calls the tree. */
  Place current() {
    return handle
        .became()
        .map(node -> new Place(place.mount(), place.parent(), node, place.qid()))
        .orElse(place);
  }

  /** This calls the tree. */
  void write(Transfer.Writing write) throws IOException {
    if (write.data().length == 0 && !handle.takesEmptyWrites()) {
      write.done();
    } else if (has(place, Qid.QTAPPEND)) {
      synchronized (place.mount().appendLock()) {
        write.appendAt(place.node().stat().length());
        handle.write(write);
      }
    } else {
      handle.write(write);
    }
  }

  /** Removes the file if it should, and then closes the handle whatever came of that. */
  CompletableFuture<Boolean> close(boolean clunked, boolean remove) {
    if (!remove && !mode.removesOnClose()) {
      return closeHandle(clunked);
    }
    CompletableFuture<Boolean> removal = place.mount().await(() -> current().remove(user));
    return removal
        .handle((removed, error) -> error != null && (remove || matters(error)))
        .thenCompose(
            failed ->
                closeHandle(clunked)
                    .thenCompose(closed -> failed ? removal : completedFuture(closed)));
  }

  /** Closes the handle, and then opens the file again with OTRUNC. */
  CompletableFuture<OpenFile> reopenTruncated(SessionParameters parameters) {
    Mount.Task<OpenFile> open = () -> open(place, user, mode.withTruncate(true), parameters);
    return closeHandle(false).thenCompose(closed -> place.mount().call(open));
  }

  /** Closes the handle of a tree that has left, with nobody to tell how that went. */
  void abandon() {
    var unused = closeHandle(false);
  }

  private CompletableFuture<Boolean> closeHandle(boolean clunked) {
    return place
        .mount()
        .awaitOwed(() -> handle.close(clunked))
        .whenComplete((closed, error) -> unlock(place));
  }

  /**
   * ORCLOSE asks that nothing be left. A file that is gone, or a clone file never written, is not.
   */
  private static boolean matters(Throwable error) {
    int errno = NinepException.from(error).errno();
    return errno != NinepException.ENOENT && errno != NinepException.EACCES;
  }

  private static void unlock(Place place) {
    if (has(place, Qid.QTEXCL)) {
      place.mount().exclusive().remove(place.qid().path());
    }
  }

  private static boolean has(Place place, int type) {
    return (place.qid().type() & type) != 0;
  }
}
