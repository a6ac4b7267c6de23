package org.ninep.listener.internal.descriptor;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Two connected sockets that block, as C programs expect. With a real pipe, the server could not
 * tell that a reader had gone until it had something to write.
 */
record SocketPair(SocketChannel near, SocketChannel far) {
  /** Java has no socketpair(2), so they meet in a folder that nobody else can enter. */
  static SocketPair open() throws IOException {
    Path folder = Files.createTempDirectory("ninep");
    Path path = folder.resolve("s");
    try (ServerSocketChannel meeting = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      meeting.bind(UnixDomainSocketAddress.of(path));
      SocketChannel far = SocketChannel.open(meeting.getLocalAddress());
      try {
        return new SocketPair(meeting.accept(), far);
      } catch (IOException e) {
        far.close();
        throw e;
      }
    } finally {
      Files.deleteIfExists(path);
      Files.deleteIfExists(folder);
    }
  }
}
