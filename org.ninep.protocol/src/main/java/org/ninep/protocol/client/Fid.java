package org.ninep.protocol.client;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Qid;
import org.ninep.protocol.Stat;
import org.ninep.protocol.message.Decoder;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.NumberedStat;
import org.ninep.protocol.message.Rmessage.Rclunk;
import org.ninep.protocol.message.Rmessage.Rcreate;
import org.ninep.protocol.message.Rmessage.Ropen;
import org.ninep.protocol.message.Rmessage.Rremove;
import org.ninep.protocol.message.Rmessage.Rstat;
import org.ninep.protocol.message.Rmessage.Rwalk;
import org.ninep.protocol.message.Rmessage.Rwrite;
import org.ninep.protocol.message.Rmessage.Rwstat;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tclunk;
import org.ninep.protocol.message.Tmessage.Tcreate;
import org.ninep.protocol.message.Tmessage.Topen;
import org.ninep.protocol.message.Tmessage.Tread;
import org.ninep.protocol.message.Tmessage.Tremove;
import org.ninep.protocol.message.Tmessage.Tstat;
import org.ninep.protocol.message.Tmessage.Twalk;
import org.ninep.protocol.message.Tmessage.Twrite;
import org.ninep.protocol.message.Tmessage.Twstat;

/** A file on a server, as one {@link Client} holds it. Any thread may use it. */
public final class Fid implements AutoCloseable {
  private final Client client;
  private final Multiplexer connection;
  private final int number;
  private boolean ended; // Guarded by this.
  private volatile Qid qid;
  private volatile int iounit;

  Fid(Client client, int number, Qid qid) {
    this.client = client;
    this.connection = client.connection();
    this.number = number;
    this.qid = qid;
    this.iounit = connection.msize() - Fcall.IOHDRSZ;
  }

  /** Returns the connection that holds this fid. */
  public Client client() {
    return client;
  }

  /** Returns the file's identity, as of the last walk, open or create. */
  public Qid qid() {
    return qid;
  }

  /** Returns the most bytes that one read or write carries. */
  public int iounit() {
    return iounit;
  }

  /** Returns a new fid for a path below this one, with {@code /} between its names. */
  public Fid walk(String path) throws IOException {
    List<String> names = new ArrayList<>();
    for (String name : path.split("/", -1)) {
      if (!name.isEmpty() && !name.equals(".")) {
        names.add(name);
      }
    }
    int first = Math.min(names.size(), Fcall.MAXWELEM);
    List<String> head = names.subList(0, first);
    int newfid = client.newFid();
    List<Qid> qids =
        connection.call(Rwalk.class, new Twalk(connection.newTag(), number, newfid, head)).qids();
    if (qids.size() < first) {
      // A walk that stops half way gives no reason, but one that starts at that step does.
      if (!qids.isEmpty()) {
        try (Fid last = walk(String.join("/", head.subList(0, qids.size())))) {
          last.walk(head.get(qids.size())).close();
        }
      }
      throw NinepException.notFound();
    }
    Fid reached = new Fid(client, newfid, qids.isEmpty() ? qid : qids.get(qids.size() - 1));
    if (first == names.size()) {
      return reached;
    }
    try (reached) {
      return reached.walk(String.join("/", names.subList(first, names.size())));
    }
  }

  /** Returns a new, open fid for a path below this one; the empty path is this file. */
  public Fid open(String path, OpenMode mode) throws IOException {
    Fid file = walk(path);
    return file.opened(new Topen(connection.newTag(), file.number, mode));
  }

  /** Makes a file in this directory, and returns a new fid that has it open. */
  public Fid create(String name, int perm, OpenMode mode) throws IOException {
    Fid file = walk("");
    return file.opened(new Tcreate(connection.newTag(), file.number, name, perm, mode, ""));
  }

  /**
   * Sends one read, of at most {@link #iounit} bytes, without waiting for it. The client's time
   * limit does not apply.
   */
  public Pending<byte[]> startRead(long offset, int count) {
    return connection.send(byte[].class, readRequest(offset, count));
  }

  /** Reads once. No bytes mean the end of the file. */
  public byte[] read(long offset, int count) throws IOException {
    return connection.call(byte[].class, readRequest(offset, count));
  }

  /** Reads from the start to the end, if that comes within an eighth of the heap. */
  public byte[] readAll() throws IOException {
    return readAll((int) Math.min(Runtime.getRuntime().maxMemory() / 8, 1 << 30));
  }

  /** Reads from the start to the end, and fails if there are more than {@code limit} bytes. */
  public byte[] readAll(int limit) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (byte[] part = read(0, iounit); part.length > 0; part = read(all.size(), iounit)) {
      if (part.length > limit - all.size()) {
        throw NinepException.overLimit("bytes in a file that is read whole", limit);
      }
      all.writeBytes(part);
    }
    return all.toByteArray();
  }

  /** Reads this open directory. */
  public List<Stat> list() throws IOException {
    return Decoder.entries(ByteBuffer.wrap(readAll()), connection.dialect()).stream()
        .map(NumberedStat::stat)
        .toList();
  }

  /** Writes all of the data, in as few requests as {@link #iounit} allows, and at least one. */
  public void write(long offset, byte[] data) throws IOException {
    int done = 0;
    do {
      long at = offset + done;
      ByteBuffer part = ByteBuffer.wrap(data, done, Math.min(iounit, data.length - done));
      int count =
          connection.call(Rwrite.class, new Twrite(connection.newTag(), number, at, part)).count();
      if (count < Math.min(1, part.remaining()) || count > part.remaining()) {
        throw new IOException(
            "the server took " + count + " bytes of a write of " + part.remaining());
      }
      done += count;
    } while (done < data.length);
  }

  /** Returns the file's entry. */
  public Stat stat() throws IOException {
    return connection.call(Rstat.class, new Tstat(connection.newTag(), number)).entry().stat();
  }

  /** Changes the fields of {@code change} that differ from {@link Stat#UNCHANGED}. */
  public void wstat(Stat change) throws IOException {
    connection.call(
        Rwstat.class, new Twstat(connection.newTag(), number, new NumberedStat(change)));
  }

  /** Removes the file. The fid ends even if that fails. */
  public void remove() throws IOException {
    end();
    connection.call(Rremove.class, new Tremove(connection.newTag(), number));
  }

  /**
   * Ends the fid, and fails unless the server confirms that. Use it for a file that takes effect,
   * or reports an error, only at the end. An interrupt ends the wait, but never the clunk.
   */
  public void clunk() throws IOException {
    if (end()) {
      connection.call(Rclunk.class, new Tclunk(connection.newTag(), number));
    }
  }

  /**
   * Like {@link #clunk}, but quiet if the connection has ended, which ends every fid anyway. This
   * may be repeated.
   */
  @Override
  public void close() throws IOException {
    try {
      clunk();
    } catch (IOException e) {
      if (e instanceof NinepException || connection.isOpen()) {
        throw e;
      }
    }
  }

  private Tread readRequest(long offset, int count) {
    return new Tread(connection.newTag(), number, offset, Math.min(count, iounit));
  }

  /** Returns whether the fid had not ended before. */
  private synchronized boolean end() {
    boolean first = !ended;
    ended = true;
    return first;
  }

  int number() {
    return number;
  }

  private Fid opened(Tmessage request) throws IOException {
    try {
      Ropen reply;
      if (request instanceof Tcreate) {
        Rcreate made = connection.call(Rcreate.class, request);
        reply = new Ropen(made.tag(), made.qid(), made.iounit());
      } else {
        reply = connection.call(Ropen.class, request);
      }
      qid = reply.qid();
      iounit = reply.iounit() > 0 ? Math.min(iounit, reply.iounit()) : iounit;
      return this;
    } catch (IOException e) {
      try (Fid unwanted = this) {
        throw e;
      }
    }
  }
}
