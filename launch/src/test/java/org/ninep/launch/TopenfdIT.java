package org.ninep.launch;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.ninep.launch.framework.Eventually.eventually;

import io.netty.channel.epoll.Epoll;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.channel.unix.FileDescriptor;
import io.netty.channel.unix.Socket;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Encoder;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tattach;
import org.ninep.protocol.message.Tmessage.Tstat;
import org.ninep.protocol.message.Tmessage.Tversion;
import org.ninep.protocol.message.Tmessage.Twalk;

/** Real descriptors from the product, received as plan9port's clients receive them. */
class TopenfdIT {
  private static final int ROPENFD = 99;
  private static final int RERROR = 107;
  private static final int MAX_CONNECTIONS = 8;

  @TempDir static Path folder;
  private static Product product;

  @BeforeAll
  static void start() throws Exception {
    assumeTrue(Epoll.isAvailable());
    Path etc = Files.createDirectories(folder.resolve("state/etc"));
    Files.writeString(etc.resolve("org.ninep.listener.cfg"), "max.connections=" + MAX_CONNECTIONS);
    Files.writeString(folder.resolve("rules"), "type is text\nplumb to edit\n\nplumb to idle\n");
    product = new Product(folder).start("--state", "state", "-p", "rules");
  }

  @AfterAll
  static void stop() throws Exception {
    if (product != null) {
      product.close();
    }
  }

  @Test
  void aDescriptorOutlivesItsConnectionAndComesBeforeTheNextReply() throws Exception {
    Socket plumb = connect();
    openfd(plumb, 1, "edit");
    send(plumb, new Tstat(2, 1));
    assertThat(reply(plumb).get(4)).isEqualTo((byte) ROPENFD);
    FileDescriptor edit = descriptor(plumb);
    assertThat(reply(plumb).order(LITTLE_ENDIAN).getShort(5)).isEqualTo((short) 2);
    plumb.close();

    String message = "test\nedit\n/\ntext\n\n5\nhello";
    try (Client client = product.connect()) {
      client
          .attach(Product.OWNER, "plumb")
          .open("send", OpenMode.OWRITE)
          .write(0, message.getBytes(UTF_8));
    }
    assertThat(UTF_8.decode(read(edit, message.length())).toString()).isEqualTo(message);
    edit.close();
  }

  @Test
  void descriptorsCountAsConnectionsUntilTheirReadersCloseThem() throws Exception {
    Socket plumb = connect();
    List<FileDescriptor> open = new ArrayList<>();
    ByteBuffer reply;
    int fid = 1;
    for (openfd(plumb, fid++, "idle");
        (reply = reply(plumb)).get(4) == ROPENFD && open.size() <= MAX_CONNECTIONS;
        openfd(plumb, fid++, "idle")) {
      open.add(descriptor(plumb));
    }
    assertThat(reply.get(4)).isEqualTo((byte) RERROR);
    assertThat(UTF_8.decode(reply).toString()).contains("over the limit of 8 connections");
    for (FileDescriptor descriptor : open) {
      descriptor.close();
    }
    eventually(() -> assertThat(product.read("plumb/.status")).contains("idle readers 0"));
    openfd(plumb, fid, "idle");
    assertThat(reply(plumb).get(4)).isEqualTo((byte) ROPENFD);
    descriptor(plumb).close();
    plumb.close();
  }

  private static Socket connect() throws Exception {
    Socket socket = Socket.newSocketDomain();
    socket.connect(new DomainSocketAddress(product.namespace.resolve("plumb").toFile()));
    send(socket, new Tversion(Fcall.NOTAG, 8192, "9P2000"));
    reply(socket);
    send(socket, new Tattach(1, 0, Fcall.NONE, "", "", Fcall.NONE));
    reply(socket);
    return socket;
  }

  private static void openfd(Socket socket, int fid, String name) throws Exception {
    send(socket, new Twalk(1, 0, fid, List.of(name)));
    reply(socket);
    ByteBuffer request = ByteBuffer.allocate(12).order(LITTLE_ENDIAN);
    send(socket, request.putInt(12).put((byte) 98).putShort((short) 1).putInt(fid).clear());
  }

  private static void send(Socket socket, Tmessage request) throws IOException {
    send(socket, Encoder.frame(request, Dialect.PLAN9));
  }

  private static void send(Socket socket, ByteBuffer frame) throws IOException {
    ByteBuffer direct = ByteBuffer.allocateDirect(frame.remaining()).put(frame);
    assertThat(socket.write(direct, 0, direct.limit())).isEqualTo(direct.limit());
  }

  private static ByteBuffer reply(Socket socket) throws Exception {
    ByteBuffer size = read(socket, 4).order(LITTLE_ENDIAN);
    ByteBuffer rest = read(socket, size.getInt(0) - 4);
    return ByteBuffer.allocate(size.getInt(0)).put(size).put(rest).flip();
  }

  private static FileDescriptor descriptor(Socket socket) throws Exception {
    int number;
    while ((number = socket.recvFd()) == 0) {
      Thread.sleep(1);
    }
    return new FileDescriptor(number);
  }

  private static ByteBuffer read(FileDescriptor from, int count) throws Exception {
    ByteBuffer bytes = ByteBuffer.allocateDirect(count);
    for (int have = 0; have < count; Thread.sleep(1)) {
      int read = from.read(bytes, have, count);
      assertThat(read).isNotNegative();
      have += read;
    }
    return bytes;
  }
}
