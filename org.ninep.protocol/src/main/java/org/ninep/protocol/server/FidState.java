package org.ninep.protocol.server;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.tree.User;

/**
 * A fid number: the file that it refers to, if any, and the line of calls that name it. It belongs
 * to the session's thread.
 */
final class FidState {
  final int number;
  private @Nullable User user;
  private @Nullable Place place;
  private @Nullable OpenFile open;
  private boolean justOpened;
  private @Nullable NinepException departure;

  private @Nullable Call active;
  private @Nullable Call blockedRead;

  // Two lines, so that others can pass the reads.
  private final CallQueue reads = new CallQueue();
  private final CallQueue others = new CallQueue();

  FidState(int number) {
    this.number = number;
  }

  boolean isBound() {
    return user != null;
  }

  void checkFree() throws NinepException {
    if (isBound() || number == Fcall.NONE) {
      throw new NinepException("fid already in use", 9);
    }
  }

  User user() throws NinepException {
    if (user == null) {
      throw new NinepException("fid unknown or out of range", 9);
    }
    return user;
  }

  Place place() throws NinepException {
    user();
    if (place == null) {
      throw requireNonNull(departure);
    }
    return place;
  }

  /** Returns the place of a fid that is not open, as a walk, open or create needs. */
  Place unopened() throws NinepException {
    if (open != null) {
      throw badUse();
    }
    return place();
  }

  OpenFile opened(Predicate<OpenMode> allows) throws NinepException {
    place();
    if (open == null || !allows.test(open.mode())) {
      throw badUse();
    }
    justOpened = false;
    return open;
  }

  Optional<OpenFile> openFile() {
    return Optional.ofNullable(open);
  }

  boolean isAfid() {
    return place != null && place.node() instanceof AuthFile;
  }

  boolean isIn(Mount mount) {
    return place != null && place.mount().equals(mount);
  }

  void bind(User as, Place at) {
    user = as;
    place = at;
  }

  void open(OpenFile file) {
    place = file.place();
    open = file;
    justOpened = false;
  }

  /** Like {@link #open}, for a file that was not created by the same request. */
  void openExisting(OpenFile file) {
    open(file);
    justOpened = true;
  }

  /** Returns whether an existing file is open in such a mode, and not yet read or written. */
  boolean isJustOpened(Predicate<OpenMode> how) {
    return justOpened && open != null && how.test(open.mode());
  }

  /** Leaves the fid at its file, but not open. The caller must close what it gets. */
  OpenFile takeOpenFile() throws NinepException {
    OpenFile file = opened(mode -> true);
    open = null;
    return file;
  }

  /** Keeps the number in use, but nothing of the tree, whose bundle may have to be unloaded. */
  void sever(NinepException reason) {
    place = null;
    open = null;
    departure = reason;
  }

  void unbind() {
    user = null;
    place = null;
    open = null;
  }

  boolean admitsAtOnce(Call call) {
    return active == null
        && others.isEmpty()
        && (blockedRead == null ? reads.isEmpty() : !call.isRead);
  }

  /** Returns the call whose turn it is here. */
  @Nullable Call next() {
    if (active != null) {
      return null;
    }
    Call other = others.first();
    Call read = blockedRead == null ? reads.first() : null;
    return read == null || (other != null && other.arrival < read.arrival) ? other : read;
  }

  CallQueue.Ticket enqueue(Call call) {
    return (call.isRead ? reads : others).join(call);
  }

  void occupy(Call call) {
    active = call;
  }

  void park(Call read) {
    active = null;
    blockedRead = read;
  }

  void vacate(Call call) {
    active = call.equals(active) ? null : active;
    blockedRead = call.equals(blockedRead) ? null : blockedRead;
  }

  /** Fails the reads that a clunk has passed, lest they meet the next file to get this number. */
  void abortReadsBefore(Call clunk) {
    if (blockedRead != null) {
      NinepException error = new NinepException("the file was closed during the read", 9);
      blockedRead.abort(error);
      blockedRead = null;
      for (Call read = reads.first();
          read != null && read.arrival < clunk.arrival;
          read = reads.first()) {
        read.abort(error);
      }
    }
  }

  /** Fails the read and the write that wait for an answer from the tree. */
  void abort(NinepException error) {
    Stream.of(active, blockedRead)
        .filter(Objects::nonNull)
        .toList()
        .forEach(call -> call.abort(error));
  }

  boolean isQuiet() {
    return active == null && next() == null;
  }

  boolean hasLine() {
    return !reads.isEmpty() || !others.isEmpty();
  }

  boolean isUnused() {
    return !isBound() && active == null && blockedRead == null && !hasLine();
  }

  private static NinepException badUse() {
    return new NinepException("bad use of fid", 9);
  }
}
