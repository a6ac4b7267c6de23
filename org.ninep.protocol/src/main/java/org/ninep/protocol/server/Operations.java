package org.ninep.protocol.server;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Qid;
import org.ninep.protocol.Stat;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.NumberedStat;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Rattach;
import org.ninep.protocol.message.Rmessage.Rauth;
import org.ninep.protocol.message.Rmessage.Rclunk;
import org.ninep.protocol.message.Rmessage.Rcreate;
import org.ninep.protocol.message.Rmessage.Ropen;
import org.ninep.protocol.message.Rmessage.Rread;
import org.ninep.protocol.message.Rmessage.Rremove;
import org.ninep.protocol.message.Rmessage.Rstat;
import org.ninep.protocol.message.Rmessage.Rwalk;
import org.ninep.protocol.message.Rmessage.Rwstat;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tattach;
import org.ninep.protocol.message.Tmessage.Tauth;
import org.ninep.protocol.message.Tmessage.Tclunk;
import org.ninep.protocol.message.Tmessage.Tcreate;
import org.ninep.protocol.message.Tmessage.Topen;
import org.ninep.protocol.message.Tmessage.Topenfd;
import org.ninep.protocol.message.Tmessage.Tread;
import org.ninep.protocol.message.Tmessage.Tremove;
import org.ninep.protocol.message.Tmessage.Tstat;
import org.ninep.protocol.message.Tmessage.Twalk;
import org.ninep.protocol.message.Tmessage.Twrite;
import org.ninep.protocol.message.Tmessage.Twstat;
import org.ninep.protocol.tree.User;

/** What each request does to its fids. It runs on the session's thread; trees need not. */
sealed class Operations permits LinuxOperations {
  /** A walk that is flushed may still wait for its tree, where no session counts it. */
  private static final int LONGEST_WALK = 4096;

  final Conversation conversation;
  final SessionParameters parameters;
  private final Session session;

  /** Makes the reply to a request that has opened a file. */
  interface Opened {
    Rmessage reply(int tag, Qid qid, int iounit);
  }

  /** The work of a call that names a second fid. */
  interface PairWork {
    void start(Call call, FidState source) throws NinepException;
  }

  Operations(Session session, Conversation conversation, SessionParameters parameters) {
    this.session = session;
    this.conversation = conversation;
    this.parameters = parameters;
  }

  /** Returns the call for any request but Tversion and Tflush. */
  Call call(Tmessage request) throws NinepException {
    if (request instanceof Tread t) {
      FidState fid = conversation.fid(t.fid());
      return new Call(conversation, t.tag(), fid, fid, true, call -> read(call, t));
    } else if (request instanceof Twrite t) {
      return on(t, t.fid(), call -> write(call, t));
    } else if (request instanceof Twalk t) {
      return on(t, t.newfid(), t.fid(), (call, from) -> walk(call, from, t.names()));
    } else if (request instanceof Topen t) {
      return on(t, t.fid(), call -> open(call, t.mode(), Ropen::new));
    } else if (request instanceof Tclunk t) {
      return on(t, t.fid(), call -> clunk(call, true));
    } else if (request instanceof Tstat t) {
      return on(t, t.fid(), call -> stat(call, stat -> described(t.tag(), stat)));
    } else if (request instanceof Twstat t) {
      return on(t, t.fid(), call -> wstat(call, stat -> t.entry(), new Rwstat(t.tag())));
    } else if (request instanceof Tcreate t) {
      return on(t, t.fid(), call -> create(call, t.name(), t.perm(), t.mode(), Rcreate::new));
    } else if (request instanceof Tremove t) {
      return on(t, t.fid(), this::remove);
    } else if (request instanceof Tattach t) {
      int afid = t.afid() == Fcall.NONE ? t.fid() : t.afid();
      return on(t, t.fid(), afid, (call, source) -> attach(call, source, t));
    } else if (request instanceof Topenfd t) {
      return on(
          t,
          t.fid(),
          call -> new DescriptorOpening(session, conversation, parameters, call).start(t.mode()));
    }
    Tauth t = (Tauth) request;
    return on(t, t.afid(), call -> auth(call, t));
  }

  /** Returns the call that ends a fid whose session has ended. */
  Call release(FidState fid) {
    return new Call(conversation, Call.UNTAGGED, fid, fid, false, call -> clunk(call, false));
  }

  /**
   * Returns the call that closes a fid's file, if by its turn that is still in a tree that left.
   */
  Call sever(FidState fid, Mount mount) {
    Call.Work work =
        call -> {
          if (fid.isIn(mount)) {
            fid.openFile().ifPresent(OpenFile::abandon);
            fid.sever(mount.departure());
          }
          call.fail(mount.departure());
        };
    return new Call(conversation, Call.UNTAGGED, fid, fid, false, work);
  }

  /** Returns a call that acts on one fid, and only looks at another. */
  final Call on(Tmessage request, int number, int looksAt, PairWork work) {
    FidState fid = conversation.fid(number);
    FidState source = conversation.fid(looksAt);
    return new Call(
        conversation, request.tag(), fid, source, false, call -> work.start(call, source));
  }

  final Call on(Tmessage request, int number, Call.Work work) {
    FidState fid = conversation.fid(number);
    return new Call(conversation, request.tag(), fid, fid, false, work);
  }

  private void auth(Call call, Tauth request) throws NinepException {
    call.fid.checkFree();
    String claim = claim(request.uname(), request.uid());
    OpenFile file =
        parameters.server().mechanisms().begin(parameters.peer(), claim, request.aname());
    conversation.bind(call.fid, User.NONE, file.place());
    call.fid.open(file);
    call.reply(new Rauth(call.tag, file.place().qid()));
  }

  private void attach(Call call, FidState afid, Tattach request) throws NinepException {
    call.fid.checkFree();
    String claim = claim(request.uname(), request.uid());
    User user;
    if (request.afid() == Fcall.NONE) {
      user = parameters.peer().user(claim);
    } else if (afid.place().node() instanceof AuthFile proof) {
      user = proof.user(claim, request.aname());
    } else {
      throw new NinepException("the afid did not come from Tauth", NinepException.EACCES);
    }
    call.afterHarmless(
        parameters.server().namespace().attach(user, parameters.tree(), request.aname()),
        root -> {
          conversation.bind(call.fid, user, root);
          session.attached(user);
          return new Rattach(call.tag, root.qid());
        });
  }

  /** Linux names its users by number alone. */
  private String claim(String uname, int uid) throws NinepException {
    Peer.checkName(uname);
    return uname.isEmpty() && uid != Fcall.NONE ? parameters.server().accounts().name(uid) : uname;
  }

  private void walk(Call call, FidState from, List<String> names) throws NinepException {
    User user = from.user();
    boolean inPlace = from.equals(call.fid);
    Place start = startOfWalk(from, inPlace);
    if (names.stream().mapToInt(String::length).sum() > LONGEST_WALK) {
      throw NinepException.overLimit("characters in a walk", LONGEST_WALK);
    }
    if (!inPlace) {
      call.fid.checkFree();
    }
    call.afterHarmless(
        parameters.server().namespace().walk(user, start, names),
        steps -> {
          if (steps.size() == names.size()) {
            Place end = steps.isEmpty() ? start : steps.get(steps.size() - 1);
            if (inPlace) {
              end.mount().checkPresent();
              call.fid.bind(user, end);
            } else {
              conversation.bind(call.fid, user, end);
            }
          }
          return new Rwalk(call.tag, steps.stream().map(Place::qid).toList());
        });
  }

  Place startOfWalk(FidState from, boolean inPlace) throws NinepException {
    return from.unopened();
  }

  final void open(Call call, OpenMode mode, Opened opened) throws NinepException {
    User user = call.fid.user();
    Place place = call.fid.unopened();
    call.after(
        place.mount().call(() -> OpenFile.open(place, user, mode, parameters)),
        file -> {
          call.fid.openExisting(file);
          return opened.reply(call.tag, file.place().qid(), parameters.iounit());
        });
  }

  final void create(Call call, String name, int perm, OpenMode mode, Opened opened)
      throws NinepException {
    User user = call.fid.user();
    Place place = call.fid.unopened();
    call.after(
        place.mount().call(() -> OpenFile.create(place, user, name, perm, mode, parameters)),
        file -> {
          call.fid.open(file);
          return opened.reply(call.tag, file.place().qid(), parameters.iounit());
        });
  }

  void read(Call call, Tread request) throws NinepException {
    read(call, request.offset(), request.count(), Rread::new);
  }

  final void read(Call call, long offset, int asked, Transfer.DataReply reply)
      throws NinepException {
    OpenFile file = call.fid.opened(OpenMode::reads);
    int count = (int) Math.min(Integer.toUnsignedLong(asked), parameters.iounit());
    call.transfer(new Transfer.Reading(call.tag, file, offset, count, reply));
  }

  @SuppressWarnings("ByteBufferBackingArray") // The decoder made the array for this data alone.
  private void write(Call call, Twrite request) throws NinepException {
    OpenFile file = call.fid.opened(OpenMode::writes);
    call.transfer(new Transfer.Writing(call.tag, file, request.offset(), request.data().array()));
  }

  private Rstat described(int tag, Stat stat) throws NinepException {
    NumberedStat entry = parameters.entry(stat);
    parameters.encode(entry);
    return new Rstat(tag, entry);
  }

  final void stat(Call call, Call.Then<Stat> reply) throws NinepException {
    Place place = call.fid.place();
    Optional<OpenFile> open = call.fid.openFile();
    CompletableFuture<Stat> stat = place.mount().call(() -> current(place, open).stat());
    if (open.isPresent()) {
      call.after(stat, reply);
    } else {
      call.afterHarmless(stat, reply);
    }
  }

  final void wstat(Call call, Place.Change change, Rmessage reply) throws NinepException {
    User user = call.fid.user();
    Place place = call.fid.place();
    Optional<OpenFile> open = call.fid.openFile();
    boolean truncated = call.fid.isJustOpened(OpenMode::truncates);
    call.after(
        place.mount().call(() -> current(place, open).wstat(user, change, truncated, parameters)),
        unused -> reply);
  }

  private void clunk(Call call, boolean asked) throws NinepException {
    call.fid.user();
    Optional<OpenFile> open = forget(call);
    call.after(
        open.isPresent() ? open.get().close(asked, false) : completedFuture(true),
        unused -> new Rclunk(call.tag));
  }

  /** The fid goes even if the file stays. */
  private void remove(Call call) throws NinepException {
    User user = call.fid.user();
    Place place;
    Optional<OpenFile> open;
    try {
      place = call.fid.place();
    } finally {
      open = forget(call);
    }
    call.after(
        open.isPresent()
            ? open.get().close(true, true)
            : place.mount().await(() -> place.remove(user)),
        unused -> new Rremove(call.tag));
  }

  private Optional<OpenFile> forget(Call call) {
    Optional<OpenFile> open = call.fid.openFile();
    call.fid.abortReadsBefore(call);
    conversation.unbind(call.fid);
    return open;
  }

  private static Place current(Place place, Optional<OpenFile> open) {
    return open.map(OpenFile::current).orElse(place);
  }
}
