package org.ninep.listener;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ninep.listener.ListenerTest.withPassword;
import static org.ninep.listener.Whoami.eventually;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Pending;
import org.ninep.protocol.client.Relay;
import org.ninep.protocol.client.Remote;
import org.ninep.protocol.file.EventFile;
import org.ninep.protocol.file.MemoryFile;
import org.ninep.protocol.message.Decoder;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Encoder;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Rattach;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.message.Rmessage.Rversion;
import org.ninep.protocol.message.Tmessage.Tattach;
import org.ninep.protocol.message.Tmessage.Tauth;
import org.ninep.protocol.message.Tmessage.Tversion;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Stats;

class RelayTest {
  private static final Credentials ANYONE = Credentials.of("anyone");

  @TempDir Path folder;
  private final Server server = new Server();
  private final Whoami who = new Whoami();
  private final EventFile events = new EventFile(Stats.file("events", 0444), 1000);
  private Listener listener;
  private Remote bob;
  private Relay relay;

  @BeforeEach
  void post() throws IOException {
    Node files =
        Node.directory(
            Stats.directory("/", 0555), events, new MemoryFile(Stats.file("data", 0666), 1 << 22));
    server.mount("who", who);
    server.mount("files", () -> files);
    Files.writeString(folder.resolve("users"), "format 1\n" + ListenerTest.user("bob"));
    listen("127.0.0.1:0");
    bob = Remote.at(listener.addresses().get(0)).withCredentials(withPassword("bob"));
    relay = Relay.post(bob, folder.resolve("far"));
  }

  @AfterEach
  void stop() {
    relay.close();
    listener.close();
    server.close();
  }

  @ParameterizedTest
  @EnumSource
  void aClientOfAnyDialectIsLoggedInForEachAttachOfOneBurst(Dialect dialect) throws IOException {
    try (SocketChannel client = SocketChannel.open(UnixDomainSocketAddress.of(relay.socket()))) {
      client.write(
          new ByteBuffer[] {
            Encoder.frame(new Tversion(Fcall.NOTAG, 8192, dialect.version()), dialect),
            Encoder.frame(new Tauth(1, 9, "root", "", 0), dialect),
            Encoder.frame(new Tattach(2, 0, Fcall.NONE, "root", "files", 0), dialect),
            Encoder.frame(new Tattach(3, 1, Fcall.NONE, "", "who", 1000), dialect),
            Encoder.frame(new Tattach(4, 2, Fcall.NONE, "", "who", 1001), dialect)
          });
      assertThat(((Rversion) receive(client, dialect)).version()).isEqualTo(dialect.version());
      Rerror noAuth = (Rerror) receive(client, dialect);
      if (dialect == Dialect.LINUX) {
        assertThat(noAuth.errno()).isEqualTo(NinepException.ENOENT);
      }
      for (int i = 0; i < 3; i++) {
        assertThat(receive(client, dialect)).isInstanceOf(Rattach.class);
      }
      assertThat(who.last().name()).isEqualTo("bob");
    }
  }

  @Test
  void largeMessagesAndFlushesPassThrough() throws Exception {
    try (Client client = dial()) {
      Fid root = client.attach(ANYONE, "files");
      byte[] data = new byte[1_000_000];
      new Random(1).nextBytes(data);
      Fid file = root.open("data", OpenMode.ORDWR);
      file.write(0, data);
      assertThat(file.readAll()).isEqualTo(data);
      Fid event = root.open("events", OpenMode.OREAD);
      Pending<byte[]> read = event.startRead(0, 100);
      read.flush();
      assertThatThrownBy(read::await).isInstanceOf(InterruptedIOException.class);
      events.publish("kept");
      assertThat(event.read(0, 100)).asString(UTF_8).startsWith("kept");
    }
    eventually(() -> assertThat(events.readers()).isZero());
  }

  @Test
  void aClientIsToldWhyWhileTheServerIsDownAndGetsInOnceItIsBack() throws Exception {
    String address = listener.addresses().get(0);
    try (Client before = dial()) {
      listener.close();
      before.closed().toCompletableFuture().get();
    }
    assertThatThrownBy(this::dial).hasMessageContaining("cannot dial " + address);
    listen(address);
    try (Client after = dial()) {
      after.attach(ANYONE, "who");
      Files.writeString(folder.resolve("users"), "format 1\n" + ListenerTest.user("carol"));
      assertThatThrownBy(() -> after.attach(ANYONE, "files")).hasMessage("authentication failed");
      assertThat(after.isOpen()).isTrue();
    }
  }

  @Test
  void aRelayToOneTreeGivesNoOther() throws IOException {
    relay.close();
    relay = Relay.post(bob.withAname("files"), relay.socket());
    try (Client client = dial()) {
      assertThat(client.attach(ANYONE, "who").walk("events").stat().name()).isEqualTo("events");
    }
  }

  @Test
  void theSocketIsPrivateIsNotTakenOverAndGoesWithTheRelay() throws Exception {
    assertThat(Files.getPosixFilePermissions(relay.socket()))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThatThrownBy(() -> Relay.post(bob, relay.socket())).hasMessageContaining("in use");
    try (Client client = dial()) {
      relay.close();
      client.closed().toCompletableFuture().get();
    }
    assertThat(relay.socket()).doesNotExist();
    Remote wrong = bob.withCredentials(Credentials.of("bob").withPassword("pen"));
    assertThatThrownBy(() -> Relay.post(wrong, relay.socket()))
        .hasMessageContaining("authentication failed");
    assertThat(relay.socket()).doesNotExist();
  }

  @Test
  void aRelayThatIsPostedAsTheLocalServerDoesNotAskItselfWhereTheServerIs() throws IOException {
    String named = listener.addresses().get(0).replace("127.0.0.1", "localhost");
    Remote far = Remote.at(named).withDialer(Dialer.posted(folder));
    try (Relay whole = Relay.post(far, folder.resolve("ninep"));
        Client client = Dialer.posted(folder).local()) {
      client.attach(ANYONE, "who");
      // One each is from the two relays' first logins.
      assertThat(server.status()).contains("accepted 3");
    }
  }

  private void listen(String address) throws IOException {
    listener = Listener.at(address).users(folder.resolve("users")).serve(server);
  }

  private Client dial() throws IOException {
    return Dialer.standard().dial("unix!" + relay.socket(), ANYONE);
  }

  private static Rmessage receive(SocketChannel client, Dialect dialect) throws IOException {
    ByteBuffer frame = ByteBuffer.allocate(8192).order(ByteOrder.LITTLE_ENDIAN).limit(4);
    while (frame.hasRemaining()) {
      assertThat(client.read(frame)).isPositive();
      frame.limit(frame.position() == 4 ? frame.getInt(0) : frame.limit());
    }
    return Decoder.reply(frame.flip(), dialect);
  }
}
