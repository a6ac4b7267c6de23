package org.ninep.plumber.internal.limits;

import org.ninep.protocol.NinepException;

/**
 * How much the plumber takes before it refuses.
 *
 * @param message bytes of data in a message
 * @param header bytes in its header
 * @param backlog bytes that wait for one reader
 * @param held messages that wait for a port to be opened
 * @param queued bytes of all the messages that are half-written, being routed or waiting
 * @param rules bytes of rules, with their includes
 * @param includeDepth includes within includes
 * @param nesting groups within groups in an expression
 * @param expression bytes in an expression
 * @param commands commands that have been started and have not ended
 * @param ports ports, which are never deleted
 */
public record PlumberLimits(
    int message,
    int header,
    long backlog,
    int held,
    long queued,
    int rules,
    int includeDepth,
    int nesting,
    int expression,
    int commands,
    int ports) {
  public static final int MESSAGE = 16 << 20;
  public static final int HEADER = 256 << 10;
  public static final long BACKLOG = 32 << 20;
  public static final int HELD = 1024;
  public static final long QUEUED = 256 << 20;
  public static final int RULES = 4 << 20;
  public static final int INCLUDE_DEPTH = 10;
  public static final int NESTING = 200;
  public static final int EXPRESSION = 64 << 10;
  public static final int COMMANDS = 256;
  public static final int PORTS = 65_536;

  /** Refuses a message whose header or data is too long. */
  public void checkMessage(long headerBytes, long dataBytes) throws NinepException {
    if (headerBytes > header) {
      throw NinepException.overLimit("bytes in a plumb message's header", header);
    } else if (dataBytes > message) {
      throw NinepException.overLimit("bytes in a plumb message", message);
    }
  }
}
