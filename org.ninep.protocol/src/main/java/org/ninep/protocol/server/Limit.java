package org.ninep.protocol.server;

/** What a {@link Server} lets its clients use. */
public enum Limit {
  /** The largest message, in bytes. The smallest msize is 256. */
  MSIZE(1 << 20),

  /** The fids of one connection. */
  FIDS(65_536),

  /** The bytes of replies that a client has not taken, past which its requests wait. */
  BACKLOG(4 << 20),

  /** The bytes held for all connections, past which those that hold most are closed. */
  MEMORY(Runtime.getRuntime().maxMemory() / 8);

  private final long standard;

  Limit(long standard) {
    this.standard = standard;
  }

  /** Returns the value that a new server has. */
  public long standard() {
    return standard;
  }
}
