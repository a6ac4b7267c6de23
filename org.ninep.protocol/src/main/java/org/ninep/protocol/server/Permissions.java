package org.ninep.protocol.server;

import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.message.NumberedStat;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.User;

/** The rules of intro(5), open(5) and stat(5) on what a user may do to the files of a tree. */
record Permissions(FileTree tree, User user) {
  static final int READ = 4;
  static final int WRITE = 2;
  static final int EXECUTE = 1;

  /** The bits that a client may give a file. 9P2000.u's links, devices and set-id bits are not. */
  private static final int MODE_BITS = Stat.DMDIR | Stat.DMAPPEND | Stat.DMEXCL | Stat.DMTMP | 0777;

  static boolean isName(String name) {
    return !name.isEmpty()
        && !name.equals(".")
        && !name.equals("..")
        && name.chars().noneMatch(c -> c == '/' || Character.isISOControl(c));
  }

  static void checkName(String name) throws NinepException {
    if (!isName(name)) {
      throw new NinepException("bad file name " + Printable.excerpt(name));
    }
  }

  static void checkMode(int mode) throws NinepException {
    if ((mode & ~MODE_BITS) != 0) {
      throw NinepException.illegalMode();
    }
  }

  void check(Stat file, int access) throws NinepException {
    int granted = file.mode();
    if ((granted & access) == access) {
      return;
    }
    if (tree.isOwner(user, file)) {
      granted |= (file.mode() >> 6) | (file.mode() >> 3);
    } else if (tree.isMember(user, file.gid())) {
      granted |= file.mode() >> 3;
    }
    if ((granted & access) != access) {
      throw NinepException.permissionDenied();
    }
  }

  void checkOpen(Stat file, OpenMode mode) throws NinepException {
    int access = mode.executes() ? EXECUTE : mode.reads() ? READ : 0;
    check(file, access | (mode.writes() || mode.truncates() ? WRITE : 0));
  }

  /** Returns what a wstat really changes, if that is allowed. A new name is left to the caller. */
  Stat checkWstat(NumberedStat current, NumberedStat asked) throws NinepException {
    Stat file = current.stat();
    Stat to = asked.stat();
    if ((!to.uid().isEmpty() && !to.uid().equals(file.uid()))
        || differs(asked.uid(), current.uid())
        || (to.gid().isEmpty() && differs(asked.gid(), current.gid()))
        || differs(to.qid().path(), file.qid().path())) {
      throw NinepException.wstatProhibited();
    }
    // The time of reading and the last writer are ignored: Linux sends them with touch and mv.
    Stat change = Stat.UNCHANGED;
    if (!to.name().isEmpty() && !to.name().equals(file.name())) {
      checkName(to.name());
      change = change.withName(to.name());
    }
    if (file.isDirectory() ? differs(to.length(), 0) : to.length() < -1) {
      throw NinepException.wstatProhibited();
    } else if (!file.isDirectory() && to.length() != -1) {
      check(file, WRITE);
      require((file.mode() & Stat.DMAPPEND) == 0 || to.length() == file.length());
      change = change.withLength(to.length());
    }
    boolean inCharge = tree.isOwner(user, file) || tree.isLeader(user, file.gid());
    if (differs(to.mtime(), file.mtime())) {
      // Whoever may truncate a file may say when, as Linux does in the same request.
      require(inCharge || change.length() != -1);
      change = change.withMtime(to.mtime());
    }
    if (differs(to.mode(), file.mode())) {
      checkMode(to.mode());
      if (to.isDirectory() != file.isDirectory()) {
        throw NinepException.wstatProhibited();
      }
      require(inCharge);
      change = change.withMode(to.mode());
    }
    if (!to.gid().isEmpty() && !to.gid().equals(file.gid())) {
      require(
          (tree.isOwner(user, file) && tree.isMember(user, to.gid()))
              || (tree.isLeader(user, file.gid()) && tree.isLeader(user, to.gid())));
      change = change.withGid(to.gid());
    }
    return change;
  }

  private static boolean differs(long asked, long current) {
    return asked != -1 && asked != current;
  }

  private static void require(boolean allowed) throws NinepException {
    if (!allowed) {
      throw NinepException.permissionDenied();
    }
  }
}
