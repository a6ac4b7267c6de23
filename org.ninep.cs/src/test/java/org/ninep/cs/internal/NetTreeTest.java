package org.ninep.cs.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.cs.RemoteConnectionServer;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Remote;
import org.ninep.protocol.server.Peer;
import org.ninep.protocol.server.Server;

class NetTreeTest {
  private final Server server = new Server();
  private Fixture f;
  private Client client;
  private Fid root;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    String bulk = ("kind=bulk note=" + "x".repeat(1000) + "\n").repeat(300);
    f = new Fixture(folder, "sys=pair ip=192.0.2.1 ip=192.0.2.2\n" + bulk);
    server.mount("net", new NetTree(f.cs, "alice"));
    client = Client.inProcess(server, Peer.guest("test"));
    root = client.attach(Credentials.of("none"), "net");
  }

  @AfterEach
  void stop() {
    client.close();
    server.close();
    f.close();
  }

  private Fid ask(String query) throws IOException {
    Fid cs = root.open("cs", OpenMode.ORDWR);
    cs.write(0, query.getBytes(UTF_8));
    return cs;
  }

  private static String read(Fid file, int count) throws IOException {
    return new String(file.read(99, count), UTF_8);
  }

  private String status() throws IOException {
    return new String(root.open(".status", OpenMode.OREAD).readAll(), UTF_8);
  }

  @Test
  void onlyCsIsListed() throws IOException {
    assertThat(root.open("", OpenMode.OREAD).list()).extracting(Stat::name).containsExactly("cs");
    assertThat(status()).contains("entries 301\n");
  }

  @Test
  void aReadBeforeAnyQueryIsEmpty() throws IOException {
    assertThat(read(root.open("cs", OpenMode.ORDWR), 100)).isEmpty();
  }

  @Test
  void aReadGivesOneAnswerAndAShortOneIsContinued() throws IOException {
    Fid cs = ask("tcp!pair!1");
    assertThat(List.of(read(cs, 15), read(cs, 0), read(cs, 100), read(cs, 100), read(cs, 100)))
        .containsExactly("/net/tcp/clone ", "", "192.0.2.1!1", "/net/tcp/clone 192.0.2.2!1", "");
    assertThat(status()).contains("unread 0\n");
  }

  @Test
  void aRefusedQueryDropsTheAnswersBeforeIt() throws IOException {
    Fid cs = ask("tcp!pair!1");
    assertThatThrownBy(() -> cs.write(0, "x".getBytes(UTF_8))).hasMessageContaining("bad address");
    assertThatThrownBy(() -> read(cs, 100)).hasMessageContaining("bad address");
    assertThat(status()).doesNotContain("unread 0\n");
    cs.close();
    assertThat(status()).contains("unread 0\n");
  }

  @Test
  void aFlushedLookupChangesNothing() throws Exception {
    Fid cs = ask("tcp!pair!1");
    FutureTask<Fid> write =
        new FutureTask<>(
            () -> {
              cs.write(0, "tcp!slow.example.com!1".getBytes(UTF_8));
              return cs;
            });
    Thread writer = new Thread(write);
    writer.start();
    f.hanging.acquire();
    writer.interrupt();
    assertThatThrownBy(write::get).hasCauseInstanceOf(InterruptedIOException.class);
    f.release.complete(null);
    assertThat(read(cs, 100)).isEqualTo("/net/tcp/clone 192.0.2.1!1");
  }

  @Test
  void theLargestUnreadAnswersAreDroppedFirst() throws IOException {
    Fid small = ask("tcp!pair!1");
    Fid hoarder = ask("!kind=bulk");
    Fid later = ask("!kind=bulk");
    assertThatThrownBy(() -> read(hoarder, 9)).hasMessageContaining("bytes of unread answers");
    assertThat(read(later, 9)).isEqualTo("kind=bulk");
    assertThat(read(small, 9)).isEqualTo("/net/tcp/");
    later.close();
    small.close();
    assertThat(status()).contains("unread 0\n");
  }

  @Test
  void aRemoteClientGivesWhatTheServiceDoes() throws IOException {
    f.save("ndb", "sys=pair ip=192.0.2.1 ip=2001:db8::1\ntcp=login port=513 restricted\n");
    f.ask("refresh");
    try (RemoteConnectionServer remote =
        new RemoteConnectionServer(Remote.local().withDialer(Dialer.of(server)))) {
      for (String address : List.of("net!pair!login", "udp!*!9", "tcp!*!login", "unix!/a b!r")) {
        assertThat(remote.translate(address).toCompletableFuture().join())
            .isEqualTo(f.cs.translate(address).join());
      }
      assertThat(remote.query("!sys=pair").toCompletableFuture().join())
          .isEqualTo(f.ask("!sys=pair"));
      assertThat(Fixture.refusal(remote.query("tcp!nobody!1").toCompletableFuture()))
          .isEqualTo(f.refusal("tcp!nobody!1"));
    }
  }
}
