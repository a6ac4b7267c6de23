package org.ninep.protocol.server;

import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.ninep.protocol.NinepException;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * The connection under a {@link Session}. Its executor runs tasks one at a time on the session's
 * thread and may be called from any other; the other methods are called on the session's thread.
 */
@ConsumerType
public interface Transport extends Executor {
  /** Takes the bytes of a reply, which need not leave until {@link #flush}. */
  void send(ByteBuffer frame);

  /** Ends a batch of replies. */
  void flush();

  /**
   * Returns the bytes that were sent and have not left. When it falls, call {@link Session#sent}.
   */
  long unsent();

  /** Stops or starts the calls to {@link Session#receive}. A few more after a stop do no harm. */
  void setReading(boolean reading);

  /**
   * Makes a pipe for a Topenfd. The default refuses, as a connection that cannot carry a file
   * descriptor must.
   */
  default CompletionStage<Descriptor> openDescriptor(Descriptor.Listener listener) {
    return CompletableFuture.failedFuture(
        new NinepException(
            "this connection cannot pass a file descriptor", NinepException.EOPNOTSUPP));
  }

  /** Closes the connection, on which the session has ended for the given reason. */
  void close(String reason);
}
