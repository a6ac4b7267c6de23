package org.ninep.plumber.internal.tree;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.core.Exchange;
import org.ninep.plumber.internal.limits.Budget;
import org.ninep.plumber.internal.limits.Buffer;
import org.ninep.plumber.internal.message.Header;
import org.ninep.protocol.NinepException;

/**
 * Puts together the messages that are written to one fid, each in any number of pieces. After an
 * error the next piece starts a new message.
 *
 * <p>The pieces before a message's last are kept until {@link #forget}, so that a last piece that
 * is flushed can be written again. The budget's monitor guards the buffer; the rest belongs to
 * whoever is answering the fid's current request.
 */
final class Assembler {
  private final Exchange exchange;
  private final Budget budget;
  private final Buffer buffer;
  private int size;

  /** What is known of the header in the buffer, if it has been scanned. */
  private @Nullable Header header;

  Assembler(Exchange exchange) {
    this.exchange = exchange;
    this.budget = exchange.budget();
    this.buffer = new Buffer(budget);
  }

  /** Takes a piece, and returns the message if that completes it. */
  byte @Nullable [] add(byte[] piece) throws NinepException {
    if (piece.length == 0) {
      return null;
    }
    try {
      return size == 0 ? first(piece) : later(piece);
    } catch (NinepException e) {
      forget();
      throw e;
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
