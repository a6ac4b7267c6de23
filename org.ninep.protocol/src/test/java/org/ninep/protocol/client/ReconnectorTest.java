package org.ninep.protocol.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.server.Peer;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;

class ReconnectorTest {
  private static final FileTree CLOCK =
      () ->
          Node.directory(
              Stat.of(0, "/", Stat.DMDIR | 0555, "x"),
              Node.text(Stat.of(1, "time", 0444, "x"), () -> "noon"));

  @TempDir Path folder;
  private final Server server = new Server();
  private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
  private final Remote.Observer observer =
      new Remote.Observer() {
        @Override
        public void cutOff(IOException cause) {
          events.add("cut off");
        }

        @Override
        public void connected(String address) {
          events.add(address.substring(address.lastIndexOf('/') + 1));
        }
      };
  private Server.Registration mounted;
  private Reconnector clock;

  @BeforeEach
  void mount() throws IOException {
    mounted = server.mount("clock", CLOCK);
  }

  @AfterEach
  void stop() {
    if (clock != null) {
      clock.close();
    }
    server.close();
  }

  @Test
  void itSaysWhenItIsCutOffAndComesBackByItself() throws Exception {
    AtomicInteger setups = new AtomicInteger();
    try (StandIn first = serve("a", "")) {
      start(Remote.at(first.address()), root -> setups.incrementAndGet());
      assertThat(time()).isEqualTo("noon");
      expect("a");
    }
    expect("cut off");
    assertThatThrownBy(this::time).hasMessageContaining("cannot dial");
    try (StandIn second = serve("a", "")) {
      expect("a");
      assertThat(setups).hasValue(2);
      assertThat(second.accepted).hasSize(1);
    }
  }

  @Test
  void aCallDoesNotWaitOutTheBackOffWhenTheServerIsUp() throws Exception {
    start(Remote.at("unix!" + folder.resolve("a")), root -> {});
    for (int i = 0; i < 8; i++) {
      assertThatThrownBy(this::time).isInstanceOf(IOException.class);
    }
    try (StandIn up = serve("a", "clock")) {
      assertThat(time()).isEqualTo("noon");
      assertThat(up.accepted).hasSize(1);
      expect("cut off", "a");
    }
  }

  @Test
  void theNextAddressTakesOver() throws Exception {
    try (StandIn b = serve("b", "")) {
      try (StandIn a = serve("a", "")) {
        start(Remote.at("unix!" + folder.resolve("dead"), a.address(), b.address()), root -> {});
        expect("a");
      }
      expect("cut off", "b");
    }
  }

  @Test
  void aServerThatHasHungLeavesTimeForTheNextAddress() throws Exception {
    StandIn.Part silent = client -> Channels.newInputStream(client).readAllBytes();
    try (StandIn hung = new StandIn(folder.resolve("a"), silent);
        StandIn b = serve("b", "")) {
      Remote twice = Remote.at(hung.address(), hung.address()).withTimeout(Duration.ofMillis(200));
      assertThatThrownBy(twice::attach).hasMessageContaining("did not answer in 100 ms");
      start(Remote.at(hung.address(), b.address()).withTimeout(Duration.ofSeconds(2)), r -> {});
      assertThat(clock.awaitRoot(Duration.ofSeconds(25)).stat().isDirectory()).isTrue();
    }
  }

  @Test
  void aTreeThatGoesAndReturnsIsFoundAgain() throws Exception {
    start(Remote.local().withDialer(Dialer.of(server)).withTimeout(Duration.ofSeconds(1)), r -> {});
    expect("local");
    mounted.close();
    expect("cut off");
    assertThatThrownBy(this::time).hasMessageContaining("no /clock");
    server.mount("clock", CLOCK);
    expect("local");
  }

  @Test
  void aSetupThatFailsIsTriedAgain() throws Exception {
    AtomicInteger setups = new AtomicInteger();
    start(
        Remote.local().withDialer(Dialer.of(server)),
        root -> {
          if (setups.incrementAndGet() < 3) {
            throw new IOException("the name is taken");
          }
        });
    assertThat(clock.awaitRoot(Duration.ofSeconds(60)).stat().isDirectory()).isTrue();
    expect("cut off", "local");
  }

  @Test
  void theLocalServerMayBeOneThatPostsOnlyItsOwnTree() throws Exception {
    try (StandIn alone = serve("clock", "clock")) {
      start(Remote.local().withDialer(Dialer.posted(folder)), root -> {});
      assertThat(time()).isEqualTo("noon");
      Client client = clock.root().client();
      clock.close();
      assertThat(client.isOpen()).isFalse();
      assertThatThrownBy(this::time).hasMessageContaining("closed");
      assertThat(alone.accepted).hasSize(1);
    }
    try (StandIn relayed = serve("plumb", "clock")) {
      Fid once = Remote.local().withDialer(Dialer.posted(folder)).withAname("plumb").attach();
      assertThat(once.walk("time").stat().name()).isEqualTo("time");
    }
  }

  private void start(Remote remote, Reconnector.Setup setup) {
    clock = new Reconnector(remote.withObserver(observer), "clock", "time", setup);
    clock.start();
  }

  private String time() throws IOException {
    try (Fid time = clock.root().open("time", OpenMode.OREAD)) {
      return new String(time.readAll(), UTF_8);
    }
  }

  private StandIn serve(String name, String tree) throws IOException {
    return new StandIn(folder.resolve(name), end -> server.serve(Peer.owner(), tree, end, end));
  }

  private void expect(String... wanted) throws InterruptedException {
    for (String event : wanted) {
      assertThat(events.poll(60, SECONDS)).isEqualTo(event);
    }
  }
}
