package org.ninep.protocol.client;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;

/** A channel to a server that is closed by cutting the line under it, with no farewell. */
record Outlet(WritableByteChannel channel, Closeable line) implements WritableByteChannel {
  @Override
  public int write(ByteBuffer bytes) throws IOException {
    return channel.write(bytes);
  }

  @Override
  public boolean isOpen() {
    return channel.isOpen();
  }

  @Override
  public void close() throws IOException {
    line.close();
  }
}
