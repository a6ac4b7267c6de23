package org.ninep.listener.internal.descriptor;

import io.netty.channel.epoll.Epoll;
import io.netty.channel.unix.Socket;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.channels.SelectableChannel;
import org.ninep.protocol.NinepException;

/**
 * Sends a file descriptor over a Unix socket, which Java cannot do and Netty's native library can.
 * That one call is all that the library is used for, so a server that gets no Topenfd never loads
 * it. Any thread may use a sender.
 */
final class DescriptorSender {
  private final Method number;

  private DescriptorSender(Method number) {
    this.number = number;
  }

  /** Loads the library, which may take a moment, or says what is missing. */
  static DescriptorSender load() throws NinepException {
    try {
      Method number = Class.forName("sun.nio.ch.SelChImpl", false, null).getMethod("getFDVal");
      if (!number.trySetAccessible()) {
        throw refusal("Java needs --add-exports=java.base/sun.nio.ch=ALL-UNNAMED");
      } else if (Epoll.isAvailable()) {
        return new DescriptorSender(number);
      }
      throw refusal("Netty's native library for Linux did not load");
    } catch (ReflectiveOperationException | LinkageError absent) {
      throw refusal("Netty's native library for Linux is not installed");
    }
  }

  /** Sends one byte that carries {@code passed}, or returns false if the socket is full. */
  boolean send(SelectableChannel socket, SelectableChannel passed) throws IOException {
    try {
      int carrier = (Integer) number.invoke(socket);
      return new Socket(carrier).sendFd((Integer) number.invoke(passed)) > 0;
    } catch (ReflectiveOperationException e) {
      throw new IOException("a channel has no file descriptor", e);
    }
  }

  private static NinepException refusal(String cause) {
    return new NinepException(
        "this server cannot pass a file descriptor: " + cause, NinepException.EOPNOTSUPP);
  }
}
