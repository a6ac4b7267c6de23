package org.ninep.protocol.client;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SocketChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.InvalidPathException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import jdk.net.ExtendedSocketOptions;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.socket.WellKnownPorts;
import org.ninep.protocol.support.tls.Tls;
import org.ninep.protocol.text.DialString;

/**
 * The bytes to and from a server, on the JDK's blocking sockets, which start faster than Netty.
 * Closing {@code out} ends both directions at once, even while a thread is stuck in a write.
 */
record ServerLink(ReadableByteChannel in, WritableByteChannel out) implements Closeable {
  private static final int CONNECT_MILLIS = 10_000;
  private static final int KEEP_ALIVE_SECONDS = 30;

  /** One place to connect to: {@code found} is what cs made of the address that was asked for. */
  record Target(DialString asked, DialString found, Credentials credentials) {}

  static ServerLink open(Target place) throws IOException {
    DialString asked = place.asked();
    DialString target = place.found();
    if (target.network().equals("unix")) {
      try {
        SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(target.host()));
        return new ServerLink(channel, channel);
      } catch (InvalidPathException e) {
        throw new NinepException("bad socket name");
      }
    }
    if (!List.of("net", "tcp", "tls").contains(target.network())) {
      throw new NinepException(
          "9P needs tcp, tls or unix, not " + Printable.excerpt(target.network()));
    }
    int port = WellKnownPorts.of(target).orElse(-1);
    if (port < 0) {
      throw new NinepException("no port");
    }
    Socket socket = new Socket();
    try {
      socket.connect(new InetSocketAddress(target.host(), port), CONNECT_MILLIS);
      socket.setTcpNoDelay(true);
      keepAlive(socket);
      boolean tls = asked.network().equals("tls") || target.network().equals("tls");
      String name = asked.host().startsWith("$") ? target.host() : asked.host();
      Socket top = tls ? secure(socket, name, place.credentials()) : socket;
      // TLS's own farewell would wait for a write that is stuck, so the socket under it is closed.
      return new ServerLink(
          Channels.newChannel(top.getInputStream()),
          new Outlet(Channels.newChannel(top.getOutputStream()), socket));
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    try (in) {
      out.close();
    }
  }

  /** The host's own default leaves a dead server unnoticed for two hours. */
  private static void keepAlive(Socket socket) throws IOException {
    socket.setKeepAlive(true);
    if (socket.supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) {
      socket.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, KEEP_ALIVE_SECONDS);
      socket.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, KEEP_ALIVE_SECONDS / 3);
      socket.setOption(ExtendedSocketOptions.TCP_KEEPCOUNT, 3);
    }
  }

  private static Socket secure(Socket plain, String name, Credentials credentials)
      throws IOException {
    SSLSocket socket =
        (SSLSocket)
            Tls.client(credentials.certificate(), credentials.key(), credentials.authority())
                .getSocketFactory()
                .createSocket(plain, name, plain.getPort(), true);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    socket.setSoTimeout(CONNECT_MILLIS);
    socket.startHandshake();
    socket.setSoTimeout(0);
    try {
      // Java does not look at the dates of a certificate that is itself the authority.
      ((X509Certificate) socket.getSession().getPeerCertificates()[0]).checkValidity();
    } catch (CertificateException e) {
      throw new SSLException(e);
    }
    return socket;
  }
}
