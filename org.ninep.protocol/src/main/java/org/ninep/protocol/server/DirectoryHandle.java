package org.ninep.protocol.server;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Read;

/** An open directory: whole entries, from its start or from where the last read ended. */
sealed class DirectoryHandle implements Handle permits LinuxDirectoryHandle {
  /** A short read is allowed, and a longer one would keep other clients waiting. */
  private static final int MOST = 64 << 10;

  private final Place place;
  private final SessionParameters parameters;
  private Deque<ByteBuffer> unread = new ArrayDeque<>(1);
  private Iterator<Stat> entries = Collections.emptyIterator();
  private long listed;
  private long offset;
  private int lastCount;

  DirectoryHandle(Place place, SessionParameters parameters) {
    this.place = place;
    this.parameters = parameters;
  }

  @Override
  public void read(Read request) throws IOException {
    if (request.offset() == 0) {
      restart(0);
    } else if (request.offset() != offset) {
      seek(request.offset());
    }
    ByteBuffer data = fill(request.count());
    // Linux goes on reading into what is left of its buffer, and takes an error as final.
    if (!data.hasRemaining() && !unread.isEmpty() && request.count() >= Math.max(lastCount, 1)) {
      throw new NinepException(
          "a read of " + request.count() + " bytes cannot hold the next entry");
    }
    if (request.reply(data)) {
      lastCount = Math.max(lastCount, request.count());
      for (int taken = 0; taken < data.remaining(); ) {
        ByteBuffer entry = unread.remove();
        taken += entry.remaining();
        offset += span(entry);
      }
      // A deque never shrinks, and a client may hold very many directories open.
      unread = new ArrayDeque<>(unread);
    }
  }

  /** Goes to an offset other than the start and the end of the last read. */
  void seek(long to) throws IOException {
    throw NinepException.illegalOffset();
  }

  /** Returns the bytes of an entry. The first has the ordinal 1. */
  ByteBuffer encode(Stat stat, long ordinal) throws NinepException {
    return parameters.encode(parameters.entry(stat));
  }

  /** Returns how far an entry moves the offset. */
  int span(ByteBuffer entry) {
    return entry.remaining();
  }

  /** Lists the directory afresh, passing some entries that each have a span of one. */
  final void restart(long passed) throws IOException {
    entries = place.node().list();
    for (listed = 0; listed < passed && entries.hasNext(); listed++) {
      entries.next();
    }
    unread.clear();
    offset = passed;
    lastCount = 0;
  }

  private ByteBuffer fill(int count) throws NinepException {
    int size = unread.stream().mapToInt(ByteBuffer::remaining).sum();
    while (size < Math.min(count, MOST) && entries.hasNext()) {
      Stat stat = entries.next();
      Stat seen = place.node() instanceof Namespace ? stat : place.mount().publish(stat, false);
      unread.add(encode(seen, ++listed));
      size += unread.getLast().remaining();
    }
    ByteBuffer data = ByteBuffer.allocate(Math.min(size, count));
    for (ByteBuffer entry : unread) {
      if (entry.remaining() > data.remaining()) {
        break;
      }
      data.put(entry.duplicate());
    }
    return data.flip();
  }
}
