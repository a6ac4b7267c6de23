package org.ninep.listener.internal.socket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Pending;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.User;

class SocketsTest {
  private static final Credentials ALICE = Credentials.of("alice");
  private static final Endpoint TCP = new Endpoint.Inet("tcp", "127.0.0.1", 0, "");

  @TempDir Path folder;
  private final Server server = new Server();
  private final Sockets sockets = new Sockets(server, 2, Duration.ofNanos(100_000));
  private final Dialer dialer = Dialer.of(server);
  private final BlockingQueue<User> users = new LinkedBlockingQueue<>();

  @BeforeEach
  void mount() throws IOException {
    server.mount(
        "t",
        new FileTree() {
          @Override
          public Node root() {
            return Node.directory(
                Stat.of(0, "/", Stat.DMDIR | 0555, "x"),
                Node.text(Stat.of(1, "big", 0444, "x"), () -> "x".repeat(3_000_000)));
          }

          @Override
          public boolean admits(User user) {
            return users.add(user);
          }
        });
  }

  @AfterEach
  void stop() {
    sockets.close();
    server.close();
  }

  @Test
  void theOwnerOnAUnixSocketIsWhoeverTheyClaimAndTcpIsNone() throws IOException {
    listen(List.of(unix("s"), TCP), policy(false, 10, 30));
    assertThat(user(0)).isEqualTo(new User("alice", true));
    assertThat(user(1)).isEqualTo(User.NONE);
  }

  @Test
  void aTrustedNameIsNeverTheOwner() throws IOException {
    listen(List.of(TCP), policy(true, 10, 30));
    try (Client client = dial(0)) {
      client.attach(Credentials.of(Host.user()), "t");
    }
    assertThat(users).containsExactly(new User(Host.user(), false));
  }

  @Test
  void anotherHostNeedsProofUnlessAnonymousIsOn() throws IOException {
    InetAddress far = InetAddress.getByAddress(new byte[] {(byte) 192, 0, 2, 1});
    try (Client client = Client.inProcess(server, policy(false, 10, 30).unproved(far, true))) {
      assertThatThrownBy(() -> client.attach(ALICE, "t")).hasMessage("authentication required");
    }
    try (Client client =
        Client.inProcess(server, new Policy(true, false, 30, 1, 1, 30).unproved(far, true))) {
      client.attach(ALICE, "t");
    }
    assertThat(users).containsExactly(User.NONE);
  }

  @Test
  void addressesThatOneHostCanChooseAmongAreOneSourceOfLogins() throws IOException {
    assertThat(Policy.source(InetAddress.getByName("127.9.9.9")))
        .isEqualTo(Policy.source(InetAddress.getByName("::1")));
    assertThat(Policy.source(InetAddress.getByName("2001:db8::1:2")))
        .isEqualTo("2001:db8:0:0::/64");
  }

  @Test
  void repliesLargerThanASocketsBufferArriveWhole() throws IOException {
    listen(List.of(unix("s")), policy(false, 10, 30));
    try (Client client = dial(0)) {
      Fid big = client.attach(ALICE, "t").open("big", OpenMode.OREAD);
      List<Pending<byte[]>> reads =
          IntStream.range(0, 100).mapToObj(i -> big.startRead(1, 100_000)).toList();
      for (Pending<byte[]> read : reads) {
        assertThat(read.await()).hasSize(100_000);
      }
    }
  }

  @Test
  void aConnectionPastTheLimitIsToldWhyAndTheOwnerStillGetsIn() throws IOException {
    listen(List.of(unix("s"), TCP), policy(false, 1, 30));
    try (Client first = dial(1)) {
      assertThatThrownBy(() -> dial(1)).hasMessageEndingWith("over the limit of 1 connections");
      assertThat(user(0).hostOwner()).isTrue();
    }
  }

  @Test
  void aConnectionThatNeverAttachesIsClosed() throws IOException {
    listen(List.of(unix("s")), policy(false, 10, 1));
    try (SocketChannel idle = SocketChannel.open(UnixDomainSocketAddress.of(folder.resolve("s")))) {
      assertThat(idle.read(ByteBuffer.allocate(1))).isEqualTo(-1);
    }
  }

  @Test
  void aDeadSocketIsReplacedAndNothingElseIs() throws IOException {
    try (ServerSocketChannel live = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      live.bind(UnixDomainSocketAddress.of(folder.resolve("s")));
      assertThatThrownBy(() -> listen(List.of(unix("s")), policy(false, 10, 30)))
          .hasMessageContaining("in use");
    }
    listen(List.of(unix("s")), policy(false, 10, 30));
    Path notes = Files.writeString(folder.resolve("notes"), "precious");
    assertThatThrownBy(() -> listen(List.of(unix("new"), unix("notes")), policy(false, 10, 30)))
        .hasMessageContaining("no socket");
    assertThat(notes).hasContent("precious");
    assertThat(folder.resolve("new")).doesNotExist();
    assertThat(user(0).name()).isEqualTo("alice");
    sockets.close();
    assertThat(folder.resolve("s")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "udp!*!1, network must be",
    "tcp!*, port must be",
    "tcp!*!70000, port must be",
    "564, bad address"
  })
  void aBadAddressNamesItsFault(String address, String cause) {
    assertThatThrownBy(() -> Endpoint.parse(address, ""))
        .hasMessageContaining(cause)
        .hasMessageContaining(address);
  }

  private void listen(List<Endpoint> endpoints, Policy policy) throws IOException {
    sockets.listen(endpoints, policy, Optional.empty());
  }

  private Endpoint unix(String name) {
    return new Endpoint.Unix(folder.resolve(name), "", true);
  }

  private static Policy policy(boolean trustNames, int connections, int attachSeconds) {
    return new Policy(false, trustNames, 30, connections, 1, attachSeconds);
  }

  private Client dial(int index) throws IOException {
    return dialer.dial(sockets.addresses().get(index), ALICE);
  }

  private User user(int index) throws IOException {
    try (Client client = dial(index)) {
      client.attach(ALICE, "t");
      return users.remove();
    }
  }
}
