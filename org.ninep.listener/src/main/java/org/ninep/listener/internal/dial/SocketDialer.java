package org.ninep.listener.internal.dial;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.UnixDomainSocketAddress;
import java.net.UnknownHostException;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.ninep.listener.internal.socket.SocketFile;
import org.ninep.listener.internal.tls.Tls;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.DialString;

/** Dials addresses, with the help of the cs in a local name space. It needs no framework. */
public final class SocketDialer implements Dialer {
  private static final int CONNECT_MILLIS = 10_000;

  /** Connects to the local name space. */
  public interface Local {
    /** Returns a new connection. */
    Client connect() throws IOException;
  }

  private final Local local;

  /** Makes a dialler for a name space. */
  public SocketDialer(Local local) {
    this.local = local;
  }

  /** Returns the dialler of a process beside the server, which finds it by its posted socket. */
  public static SocketDialer posted() {
    return new SocketDialer(
        () -> {
          Path socket = SocketFile.folder().resolve("ninep");
          try {
            return unix(socket);
          } catch (SocketException e) {
            throw new IOException("no server at " + socket + ": " + e.getMessage(), e);
          }
        });
  }

  @Override
  public Client local() throws IOException {
    return local.connect();
  }

  @Override
  public Client dial(String address, Credentials credentials) throws IOException {
    DialString asked = DialString.parse(address);
    IOException failure = new IOException("no address");
    for (DialString target : translate(asked)) {
      try {
        return connect(asked, target, credentials);
      } catch (IOException e) {
        failure = e;
      }
    }
    String cause = failure instanceof UnknownHostException ? "unknown host" : failure.getMessage();
    throw new IOException("cannot dial " + Printable.escape(address) + ": " + cause, failure);
  }

  private List<DialString> translate(DialString asked) throws IOException {
    boolean numeric = asked.port().isPresent() && asked.host().matches("[0-9.]+|.*:.*");
    if (numeric || asked.network().equals("unix")) {
      return List.of(asked);
    }
    String network = asked.network().equals("tls") ? "tcp" : asked.network();
    String query = new DialString(network, asked.host(), asked.service()).toString();
    boolean reached = false;
    try (Client client = local()) {
      Fid cs = client.attach(Credentials.of(""), "net").open("cs", OpenMode.ORDWR);
      reached = true;
      cs.write(0, query.getBytes(UTF_8));
      List<DialString> targets = new ArrayList<>();
      for (byte[] answer = cs.read(0, 8192); answer.length > 0; answer = cs.read(0, 8192)) {
        targets.add(
            DialString.parse(
                new String(answer, UTF_8).replaceFirst("^.*?/(\\w+)/clone (.*?)(!r)?$", "$1!$2")));
      }
      return targets;
    } catch (IOException e) {
      if (reached || asked.host().startsWith("$") || asked.port().isEmpty()) {
        throw e;
      }
      return List.of(asked); // With no cs at hand, the host's resolver can still find a name.
    }
  }

  private static Client connect(DialString asked, DialString target, Credentials credentials)
      throws IOException {
    if (target.network().equals("unix")) {
      return unix(Path.of(target.host()));
    }
    if (!List.of("net", "tcp", "tls").contains(target.network())) {
      throw new NinepException(
          "9P needs tcp, tls or unix, not " + Printable.excerpt(target.network()));
    }
    int port = target.port().orElseThrow(() -> new NinepException("no port"));
    Socket socket = new Socket();
    try {
      socket.connect(new InetSocketAddress(target.host(), port), CONNECT_MILLIS);
      socket.setTcpNoDelay(true);
      socket.setKeepAlive(true);
      boolean tls = asked.network().equals("tls") || target.network().equals("tls");
      String name = asked.host().startsWith("$") ? target.host() : asked.host();
      Socket link = tls ? secure(socket, name, credentials) : socket;
      return Client.over(
          Channels.newChannel(link.getInputStream()), Channels.newChannel(link.getOutputStream()));
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  private static Socket secure(Socket plain, String name, Credentials credentials)
      throws IOException {
    SSLSocket socket =
        (SSLSocket)
            Tls.client(credentials)
                .getSocketFactory()
                .createSocket(plain, name, plain.getPort(), true);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    socket.setSoTimeout(CONNECT_MILLIS);
    socket.startHandshake();
    socket.setSoTimeout(0);
    return socket;
  }

  private static Client unix(Path path) throws IOException {
    SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(path));
    return Client.over(channel, channel);
  }
}
