package org.ninep.protocol.server;

import java.nio.ByteBuffer;
import java.util.concurrent.Executor;
import org.osgi.annotation.versioning.ConsumerType;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The server's end of a pipe whose other end is passed to a client, for plan9port's Topenfd. It
 * outlives the connection that it came from.
 *
 * <p>Its executor runs tasks on the thread of that connection's session, and may be called from any
 * other. Its other methods, and those of its listener, are called on that thread.
 */
@ConsumerType
public interface Descriptor extends Executor {
  /** What the transport tells the server about a pipe. */
  @ProviderType
  interface Listener {
    /** Takes all the bytes that remain in a buffer, which the client has written. */
    void received(ByteBuffer bytes);

    /** Says that the data of the last {@link Descriptor#write} has all left. */
    void drained();

    /** Says that the client has closed its end, and that all it wrote has been received. */
    void ended();
  }

  /**
   * Sends a reply on the connection, as {@link Transport#send} does, and then one zero byte that
   * carries the client's end of the pipe. That end must block.
   */
  void pass(ByteBuffer frame);

  /** Sends data to the client through the pipe. */
  void write(ByteBuffer data);

  /** Stops or starts the calls to {@link Listener#received}. A few more after a stop do no harm. */
  void setReading(boolean reading);

  /** Closes this end, and the client's if it was never passed. This may be repeated. */
  void close();
}
