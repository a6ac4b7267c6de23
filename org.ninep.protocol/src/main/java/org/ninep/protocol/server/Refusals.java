package org.ninep.protocol.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.support.Printable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns whatever a tree fails with into an error that is safe to give any client. */
final class Refusals {
  private static final Logger LOG = LoggerFactory.getLogger(Refusals.class);
  private static final int OVERHEAD = Fcall.HEADER + 2 + 4;
  private static final int LONGEST_TEXT = 1024;

  /** Linux takes 0 for success, and keeps the numbers from here up for itself. */
  private static final int KERNEL_ERRNOS = 512;

  /** The texts that Linux reads as EAGAIN. */
  private static final Set<String> AGAIN =
      Set.of(
          "Resource temporarily unavailable", "exclusive use file already open", "file is in use");

  private Refusals() {}

  static Rerror reply(int tag, Throwable failure, int msize) {
    NinepException error = NinepException.from(failure);
    Throwable cause = error.getCause();
    if (cause instanceof Error
        || (cause instanceof RuntimeException && !(cause instanceof RejectedExecutionException))) {
      LOG.warn("a request failed: {}", Printable.escape(cause.toString()));
      LOG.debug("where it failed", cause);
    }
    // The encoder stops at the last whole character that fits.
    ByteBuffer text = ByteBuffer.allocate(Math.min(msize - OVERHEAD, LONGEST_TEXT));
    UTF_8.newEncoder().encode(CharBuffer.wrap(Printable.escape(error.getMessage())), text, true);
    int errno =
        error.errno() > 0 && error.errno() < KERNEL_ERRNOS ? error.errno() : NinepException.EIO;
    return new Rerror(tag, UTF_8.decode(text.flip()).toString(), errno);
  }

  /** Linux 6.12 repeats a write that fails with EAGAIN for ever, where no signal can end it. */
  static Throwable ofWrite(Throwable failure) {
    NinepException error = NinepException.from(failure);
    boolean byText = AGAIN.contains(error.getMessage());
    if (!byText && error.errno() != NinepException.EAGAIN) {
      return failure;
    }
    return new NinepException(
        byText ? "cannot write: " + error.getMessage() : error.getMessage(), NinepException.EBUSY);
  }
}
