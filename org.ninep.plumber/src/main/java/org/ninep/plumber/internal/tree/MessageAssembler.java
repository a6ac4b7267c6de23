package org.ninep.plumber.internal.tree;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.core.Exchange;
import org.ninep.plumber.internal.limits.ChargedBuffer;
import org.ninep.plumber.internal.message.Header;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.MemoryBudget;

/**
 * Puts together the messages that are written to one fid, each in any number of pieces. After an
 * error the next piece starts a new message.
 *
 * <p>The pieces before a message's last are kept until {@link #forget}, so that a last piece that
 * is flushed can be written again. The budget's monitor guards the buffer; the rest belongs to
 * whoever is answering the fid's current request.
 */
final class MessageAssembler {
  private final Exchange exchange;
  private final MemoryBudget budget;
  private final ChargedBuffer buffer;
  private int size;

  /** What is known of the header in the buffer, if it has been scanned. */
  private @Nullable Header header;

  MessageAssembler(Exchange exchange) {
    this.exchange = exchange;
    this.budget = exchange.budget();
    this.buffer = new ChargedBuffer(budget);
  }

  /** Takes a piece that is not empty, and returns the message if that completes it. */
  byte @Nullable [] add(byte[] piece) throws NinepException {
    try {
      return size == 0 ? first(piece) : later(piece);
    } catch (NinepException e) {
      forget();
      throw e;
    }
  }

  /** Returns how many bytes of a stream belong to the message that is being written, or all. */
  int rest(byte[] stream) {
    try {
      Header seen = header;
      if (seen == null || seen.ndata() == 0) {
        // The header is not whole, so what has been written is short.
        byte[] start;
        synchronized (budget) {
          start = Arrays.copyOf(buffer.peek(), size + stream.length);
        }
        System.arraycopy(stream, 0, start, size, stream.length);
        seen = new Header();
        if (!seen.scan(start, start.length)) {
          return stream.length;
        }
      }
      return (int) Math.max(1, Math.min(stream.length, seen.total() - size));
    } catch (NinepException badHeader) {
      return stream.length;
    }
  }

  /** Drops what has been written. */
  void forget() {
    header = null;
    if (size > 0) {
      size = 0;
      synchronized (budget) {
        buffer.clear();
      }
    }
  }

  private byte @Nullable [] first(byte[] piece) throws NinepException {
    Header seen = new Header();
    if (isWhole(seen, piece, piece.length)) {
      return piece;
    }
    keep(seen, piece, piece.length);
    return null;
  }

  private byte @Nullable [] later(byte[] piece) throws NinepException {
    byte[] bytes;
    synchronized (budget) {
      bytes = buffer.bytes();
    }
    Header seen = header;
    if (seen == null) {
      // The write that ended this message was flushed, and its routing may still read the array.
      bytes = bytes.clone();
      seen = new Header();
    }
    int end = size + piece.length;
    if (end > bytes.length) {
      long most = seen.ndata() > 0 ? seen.total() : Long.MAX_VALUE;
      bytes = Arrays.copyOf(bytes, (int) Math.max(end, Math.min(2L * bytes.length, most)));
    }
    System.arraycopy(piece, 0, bytes, size, piece.length);
    if (isWhole(seen, bytes, end)) {
      header = null;
      return end == bytes.length ? bytes : Arrays.copyOf(bytes, end);
    }
    keep(seen, bytes, end);
    return null;
  }

  private boolean isWhole(Header seen, byte[] bytes, int length) throws NinepException {
    boolean headed = seen.scan(bytes, length);
    exchange.settings().limits().checkMessage(seen.length(), seen.ndata());
    if (headed && length > seen.total()) {
      throw seen.mismatch(length);
    }
    return headed && length == seen.total();
  }

  private void keep(Header seen, byte[] bytes, int length) throws NinepException {
    synchronized (budget) {
      buffer.keep(bytes);
    }
    header = seen;
    size = length;
  }
}
