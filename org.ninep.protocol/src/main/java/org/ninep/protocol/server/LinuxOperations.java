package org.ninep.protocol.server;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.LinuxReply.Rfsync;
import org.ninep.protocol.message.LinuxReply.Rgetattr;
import org.ninep.protocol.message.LinuxReply.Rlcreate;
import org.ninep.protocol.message.LinuxReply.Rlopen;
import org.ninep.protocol.message.LinuxReply.Rmkdir;
import org.ninep.protocol.message.LinuxReply.Rreaddir;
import org.ninep.protocol.message.LinuxReply.Rrename;
import org.ninep.protocol.message.LinuxReply.Rrenameat;
import org.ninep.protocol.message.LinuxReply.Rsetattr;
import org.ninep.protocol.message.LinuxReply.Rstatfs;
import org.ninep.protocol.message.LinuxReply.Runlinkat;
import org.ninep.protocol.message.LinuxRequest;
import org.ninep.protocol.message.LinuxRequest.Tfsync;
import org.ninep.protocol.message.LinuxRequest.Tgetattr;
import org.ninep.protocol.message.LinuxRequest.Tlcreate;
import org.ninep.protocol.message.LinuxRequest.Tlopen;
import org.ninep.protocol.message.LinuxRequest.Tmkdir;
import org.ninep.protocol.message.LinuxRequest.Treaddir;
import org.ninep.protocol.message.LinuxRequest.Trename;
import org.ninep.protocol.message.LinuxRequest.Trenameat;
import org.ninep.protocol.message.LinuxRequest.Tsetattr;
import org.ninep.protocol.message.LinuxRequest.Tstatfs;
import org.ninep.protocol.message.LinuxRequest.Tunlinkat;
import org.ninep.protocol.message.NumberedStat;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tauth;
import org.ninep.protocol.message.Tmessage.Tcreate;
import org.ninep.protocol.message.Tmessage.Topen;
import org.ninep.protocol.message.Tmessage.Tread;
import org.ninep.protocol.message.Tmessage.Tstat;
import org.ninep.protocol.message.Tmessage.Twstat;
import org.ninep.protocol.tree.User;

/** 9P2000.L, said in the words of 9P2000. So every tree serves it, and none can tell. */
final class LinuxOperations extends Operations {
  private static final int O_ACCMODE = 3;
  private static final int O_TRUNC = 01000;
  private static final int O_DIRECTORY = 0200000;
  private static final int AT_REMOVEDIR = 0x200;
  private static final int PERMISSION_BITS = 07777;
  private static final int EXDEV = 18;

  // The bits of a Tsetattr.
  private static final int MODE = 1;
  private static final int UID = 2;
  private static final int GID = 4;
  private static final int SIZE = 8;
  private static final int MTIME = 0x20;
  private static final int MTIME_GIVEN = 0x100;

  LinuxOperations(Session session, Conversation conversation, SessionParameters parameters) {
    super(session, conversation, parameters);
  }

  @Override
  Call call(Tmessage request) throws NinepException {
    if (request instanceof LinuxRequest linux) {
      return linuxCall(linux);
    } else if (request instanceof Topen
        || request instanceof Tcreate
        || request instanceof Tstat
        || request instanceof Twstat) {
      throw new NinepException("not a request of 9P2000.L", NinepException.EOPNOTSUPP);
    } else if (request instanceof Tauth auth && isNeedless(auth)) {
      throw new NinepException("authentication not required", NinepException.ENOENT);
    }
    return super.call(request);
  }

  /**
   * diod's tools go on without an afid only after ENOENT. They give no name, and know none of our
   * mechanisms, so they get that answer whenever they could attach without one.
   */
  private boolean isNeedless(Tauth request) {
    Peer peer = parameters.peer();
    return !parameters.server().mechanisms().areOfferedTo(peer)
        || (request.uname().isEmpty() && !peer.mustAuthenticate());
  }

  /** Linux finds a file's other fids by walking from one that is open. */
  @Override
  Place startOfWalk(FidState from, boolean inPlace) throws NinepException {
    return inPlace || from.isAfid() ? from.unopened() : from.place();
  }

  @Override
  void read(Call call, Tread request) throws NinepException {
    if (call.fid.place().qid().isDirectory()) {
      throw NinepException.isDirectory();
    }
    super.read(call, request);
  }

  private Call linuxCall(LinuxRequest request) {
    int tag = request.tag();
    if (request instanceof Tgetattr t) {
      return on(t, t.fid(), call -> stat(call, stat -> attributes(tag, stat)));
    } else if (request instanceof Tlopen t) {
      return on(t, t.fid(), call -> lopen(call, t.flags()));
    } else if (request instanceof Treaddir t) {
      FidState fid = conversation.fid(t.fid());
      return new Call(conversation, tag, fid, fid, true, call -> readdir(call, t));
    } else if (request instanceof Tsetattr t) {
      return on(t, t.fid(), call -> setattr(call, t));
    } else if (request instanceof Tlcreate t) {
      int perm = t.mode() & PERMISSION_BITS;
      return on(t, t.fid(), call -> create(call, t.name(), perm, mode(t.flags()), Rlcreate::new));
    } else if (request instanceof Tmkdir t) {
      return on(t, t.directory(), call -> mkdir(call, t));
    } else if (request instanceof Tunlinkat t) {
      return on(t, t.directory(), call -> unlinkat(call, t));
    } else if (request instanceof Trenameat t) {
      return on(t, t.from(), t.to(), (call, to) -> renameat(call, to, t));
    } else if (request instanceof Trename t) {
      return on(t, t.fid(), t.directory(), (call, to) -> rename(call, to, t.name()));
    } else if (request instanceof Tfsync t) {
      // In stat(5), the wstat that changes nothing asks for the file to be made safe.
      return on(
          t,
          t.fid(),
          call -> wstat(call, stat -> new NumberedStat(Stat.UNCHANGED), new Rfsync(tag)));
    }
    return on(request, ((Tstatfs) request).fid(), call -> stat(call, stat -> new Rstatfs(tag)));
  }

  private Rgetattr attributes(int tag, Stat stat) {
    return new Rgetattr(tag, parameters.entry(stat), Integer.highestOneBit(parameters.iounit()));
  }

  private void lopen(Call call, int flags) throws NinepException {
    if ((flags & O_DIRECTORY) != 0 && !call.fid.place().qid().isDirectory()) {
      throw NinepException.notDirectory();
    }
    open(call, mode(flags), Rlopen::new);
  }

  /** Linux's three ways to open have the numbers of Plan 9's first three. */
  private static OpenMode mode(int flags) throws NinepException {
    if ((flags & O_ACCMODE) == O_ACCMODE) {
      throw NinepException.illegalMode();
    }
    return new OpenMode(flags & O_ACCMODE).withTruncate((flags & O_TRUNC) != 0);
  }

  private void readdir(Call call, Treaddir request) throws NinepException {
    if (!call.fid.place().qid().isDirectory()) {
      throw NinepException.notDirectory();
    }
    read(call, request.offset(), request.count(), Rreaddir::new);
  }

  /**
   * Linux keeps O_TRUNC out of its Tlopen, and sends a length of 0 next. But OTRUNC is all that
   * many a file looks for, so one that has not been used yet is closed and opened again with it.
   */
  private void setattr(Call call, Tsetattr request) throws NinepException {
    Call.Work wstat = same -> wstat(same, stat -> change(request, stat), new Rsetattr(same.tag));
    boolean empties = (request.valid() & (MODE | UID | GID | SIZE)) == SIZE && request.size() == 0;
    if (!empties || !call.fid.isJustOpened(mode -> mode.writes() && !mode.truncates())) {
      wstat.start(call);
      return;
    }
    conversation.when(
        call.fid.takeOpenFile().reopenTruncated(parameters),
        (file, error) -> {
          if (file == null) {
            call.fail(requireNonNull(error));
          } else {
            call.fid.openExisting(file);
            call.run(wstat);
          }
        });
  }

  private static NumberedStat change(Tsetattr request, Stat now) throws NinepException {
    int valid = request.valid();
    Stat to = Stat.UNCHANGED;
    if ((valid & MODE) != 0) {
      to = to.withMode((now.mode() & ~PERMISSION_BITS) | (request.mode() & PERMISSION_BITS));
    }
    if ((valid & SIZE) != 0) {
      if (request.size() < 0) {
        throw NinepException.illegalOffset();
      }
      to = to.withLength(request.size());
    }
    if ((valid & MTIME) != 0) {
      long time = (valid & MTIME_GIVEN) != 0 ? request.mtime() : Instant.now().getEpochSecond();
      // As on any file system, a time that cannot be kept becomes the nearest that can.
      to = to.withMtime((int) Math.max(0, Math.min(time, 0xfffffffeL)));
    }
    return new NumberedStat(
        to,
        (valid & UID) != 0 ? request.uid() : Fcall.NONE,
        (valid & GID) != 0 ? request.gid() : Fcall.NONE,
        Fcall.NONE);
  }

  private void mkdir(Call call, Tmkdir request) throws NinepException {
    User user = call.fid.user();
    Place directory = call.fid.place();
    int perm = Stat.DMDIR | (request.mode() & PERMISSION_BITS);
    call.after(
        directory.mount().call(() -> directory.create(user, request.name(), perm)),
        made -> new Rmkdir(call.tag, made.qid()));
  }

  private void unlinkat(Call call, Tunlinkat request) throws NinepException {
    User user = call.fid.user();
    boolean isDirectory = (request.flags() & AT_REMOVEDIR) != 0;
    call.after(
        find(user, call.fid.place(), request.name())
            .thenCompose(file -> remove(user, file, isDirectory)),
        unused -> new Runlinkat(call.tag));
  }

  private void rename(Call call, FidState to, String name) throws NinepException {
    call.after(
        move(call.fid.user(), call.fid.place(), to.place(), name), unused -> new Rrename(call.tag));
  }

  private void renameat(Call call, FidState to, Trenameat request) throws NinepException {
    User user = call.fid.user();
    Place directory = to.place();
    call.after(
        find(user, call.fid.place(), request.oldName())
            .thenCompose(file -> move(user, file, directory, request.newName())),
        unused -> new Rrenameat(call.tag));
  }

  private CompletableFuture<Place> find(User user, Place directory, String name)
      throws NinepException {
    Permissions.checkName(name);
    return parameters
        .server()
        .namespace()
        .walk(user, directory, List.of(name))
        .thenApply(steps -> steps.get(0));
  }

  private static CompletableFuture<Boolean> remove(User user, Place file, boolean isDirectory) {
    if (file.qid().isDirectory() != isDirectory) {
      return failedFuture(
          isDirectory ? NinepException.notDirectory() : NinepException.isDirectory());
    }
    return file.mount().await(() -> file.remove(user));
  }

  /**
   * A tree renames only within a directory; told so, mv(1) copies instead. It also refuses a name
   * that is taken, where Unix replaces that file, as every editor that saves by renaming expects.
   */
  private CompletableFuture<Boolean> move(User user, Place file, Place directory, String name) {
    Place parent = file.parent();
    if (parent == null || parent.qid().path() != directory.qid().path()) {
      return failedFuture(new NinepException("cannot move a file to another directory", EXDEV));
    }
    Mount mount = file.mount();
    Mount.Task<Boolean> rename = () -> setName(user, file, name);
    return mount
        .call(rename)
        .exceptionallyCompose(
            error ->
                NinepException.from(error).errno() != NinepException.exists().errno()
                    ? failedFuture(error)
                    : mount
                        .call(() -> rival(user, parent, file, name))
                        .thenCompose(old -> remove(user, old, file.qid().isDirectory()))
                        .thenCompose(removed -> mount.call(rename)));
  }

  /** In a tree that ignores letter case, the file that has the name may be the very same. */
  private static Place rival(User user, Place directory, Place file, String name)
      throws IOException {
    Place old = directory.down(user, name);
    if (old.qid().path() == file.qid().path()) {
      throw NinepException.exists();
    }
    return old;
  }

  private boolean setName(User user, Place file, String name) throws IOException {
    Permissions.checkName(name);
    return file.wstat(
        user, stat -> new NumberedStat(Stat.UNCHANGED.withName(name)), false, parameters);
  }
}
