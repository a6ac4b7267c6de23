package org.ninep.protocol.server;

import java.io.IOException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Qid;
import org.ninep.protocol.Stat;
import org.ninep.protocol.message.NumberedStat;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.User;

/**
 * A file, and the way that a fid came to it. Its methods call the tree, so they are for {@link
 * Mount#call}.
 *
 * @param parent where {@code ..} leads; null at the root of an attach
 * @param qid as it was when the file was reached
 */
record Place(Mount mount, @Nullable Place parent, Node node, Qid qid) {
  static Place enter(Mount mount, User user, @Nullable Place parent) throws IOException {
    if (!mount.tree().admits(user)) {
      throw NinepException.permissionDenied();
    }
    return new Place(mount, parent, mount.tree().root(), Stat.UNCHANGED.qid()).refreshed();
  }

  /** Says what a wstat asks for, given the entry as it is. */
  interface Change {
    NumberedStat of(Stat now) throws NinepException;
  }

  Place refreshed() throws IOException {
    return seenAs(node.stat());
  }

  Place seenAs(Stat stat) throws NinepException {
    return new Place(mount, parent, node, mount.publish(stat, isRoot()).qid());
  }

  Place child(Node file) throws IOException {
    return new Place(mount, this, file, qid).refreshed();
  }

  Place up(User user) throws IOException {
    checkDirectory(user, Permissions.EXECUTE);
    return parent == null ? this : parent;
  }

  Place down(User user, String name) throws IOException {
    checkDirectory(user, Permissions.EXECUTE);
    if (!Permissions.isName(name)) {
      throw NinepException.notFound();
    }
    return child(node.walk(name));
  }

  /** Makes a file in this directory, with no permission that the directory lacks. */
  Place create(User user, String name, int perm) throws IOException {
    Stat directory = checkDirectory(user, Permissions.WRITE);
    Permissions.checkName(name);
    Permissions.checkMode(perm);
    int inherited = (perm & Stat.DMDIR) != 0 ? 0777 : 0666;
    return child(node.create(user, name, perm & (~inherited | (directory.mode() & inherited))));
  }

  Stat stat() throws IOException {
    Stat stat = mount.publish(node.stat(), isRoot());
    return parent == null ? stat.withName("/") : stat;
  }

  /**
   * Changes the entry.
   *
   * @param truncated whether the tree has just accepted an OTRUNC from this client. Its length may
   *     not show that until the file is closed.
   */
  boolean wstat(User user, Change asked, boolean truncated, SessionParameters parameters)
      throws IOException {
    Stat before = stat();
    Stat change =
        new Permissions(mount.tree(), user).checkWstat(parameters.entry(before), asked.of(before));
    if (!change.name().isEmpty()) {
      if (isRoot()) {
        throw NinepException.wstatProhibited();
      }
      checkParentIsWritable(user);
    }
    node.wstat(user, change);
    if (change.length() == 0 && !truncated && before.length() > 0 && isStill(before)) {
      // Many a file honours OTRUNC, but leaves wstat to the default.
      var unused = node.open(user, OpenMode.OWRITE.withTruncate(true)).close(true);
      if (isStill(before)) {
        throw NinepException.wstatProhibited();
      }
    }
    return true;
  }

  /** A file that was emptied and at once filled again by another client has a new version. */
  private boolean isStill(Stat before) throws IOException {
    Stat now = node.stat();
    return now.length() == before.length() && now.qid().version() == before.qid().version();
  }

  CompletionStage<?> remove(User user) throws IOException {
    checkParentIsWritable(user);
    return node.remove(user);
  }

  void checkParentIsWritable(User user) throws IOException {
    if (parent == null || isRoot()) {
      throw NinepException.permissionDenied();
    }
    parent.checkDirectory(user, Permissions.WRITE);
  }

  Stat checkDirectory(User user, int access) throws IOException {
    if (!qid.isDirectory()) {
      throw NinepException.notDirectory();
    }
    Stat stat = node.stat();
    new Permissions(mount.tree(), user).check(stat, access);
    return stat;
  }

  private boolean isRoot() {
    return parent == null || !parent.mount.equals(mount);
  }
}
