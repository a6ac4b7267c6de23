package org.ninep.plumber;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.plumber.RemotePlumber.Subscription;
import org.ninep.plumber.internal.Fixture;
import org.ninep.plumber.internal.tree.PlumbTree;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.client.Remote;
import org.ninep.protocol.server.Peer;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.tree.FileTree;

class RemotePlumberTest {
  private final BlockingQueue<String> got = new LinkedBlockingQueue<>();
  private final Server server = new Server();
  private Fixture plumber;
  private Server.Registration mounted;
  private Client client;
  private RemotePlumber once;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    plumber = new Fixture(folder, Fixture.limits());
    plumber.rules("type is text\nplumb to p\n");
    mounted = server.mount("plumb", tree());
    client = Client.inProcess(server, Peer.owner());
    once = RemotePlumber.on(client.attach(Credentials.of("alice"), "plumb"));
  }

  @AfterEach
  void stop() {
    once.close();
    client.close();
    server.close();
    plumber.close();
  }

  @Test
  void aMessageArrivesAsItWasSent() throws Exception {
    BlockingQueue<Message> messages = new LinkedBlockingQueue<>();
    once.listen("p", messages::add);
    Message message = Message.of("é\n".repeat(30_000)).withAttr("a='b c' d=").withDst("p");
    once.send(message);
    assertThat(messages.poll(60, SECONDS)).isEqualTo(message);
    assertThat(message.attr()).isEqualTo("a='b c' d=");
  }

  @Test
  void thePlumbersRefusalsReachTheCaller() {
    assertThatThrownBy(() -> once.send(Message.of("x"))).hasMessageContaining("nobody has");
    assertThatThrownBy(() -> once.listen("q", message -> {})).hasMessageContaining("not exist");
    assertThatThrownBy(() -> once.listen("rules", message -> {}))
        .hasMessageContaining("not a port");
  }

  @Test
  void rulesAreReplacedOrAddedWholeOrNotAtAll() throws IOException {
    once.replaceRules("plumb to a\n".getBytes(UTF_8));
    assertThatThrownBy(() -> once.addRules("plumb to x\n\ndata frobs y\n".getBytes(UTF_8)))
        .hasMessageStartingWith("rules:3:");
    assertThatThrownBy(() -> once.addRules("data is y".getBytes(UTF_8)))
        .hasMessageContaining("no action");
    once.addRules("plumb to b\n".getBytes(UTF_8));
    assertThat(once.rules()).isEqualTo("plumb to a\n\nplumb to b\n");
    assertThat(once.ports()).endsWith("p", "a", "b").doesNotContain("send", "rules");
  }

  @Test
  void aClosedSubscriptionIsNoReader() throws Exception {
    Subscription subscription = once.listen("p", message -> {});
    subscription.close();
    assertThat(plumber.exchange.port("p").status().readers()).isZero();
    assertThat(subscription.ended().toCompletableFuture().get(60, SECONDS)).isNull();
  }

  @Test
  void aSubscriptionThatCannotReconnectEndsWithTheCause() throws IOException {
    Subscription subscription = once.listen("p", message -> {});
    mounted.close();
    assertThatThrownBy(() -> subscription.ended().toCompletableFuture().get(60, SECONDS))
        .hasMessageContaining("gone away");
  }

  @Test
  void aSlowReaderIsToldOfItsGapAndOneThatThrowsGoesOn() throws Exception {
    Semaphore gate = new Semaphore(0);
    once.listen(
        "p",
        new PlumbPort() {
          @Override
          public void receive(Message message) {
            got.add(message.text().substring(0, 1));
            gate.acquireUninterruptibly();
            throw new IllegalStateException("expected by the test");
          }

          @Override
          public void lost(long count) {
            got.add("lost " + count);
          }
        });
    once.send(Message.of("1"));
    assertThat(got.poll(60, SECONDS)).isEqualTo("1");
    once.send(Message.of("2".repeat(90_000)));
    once.send(Message.of("3".repeat(90_000)));
    assertThatThrownBy(() -> once.send(Message.of("4".repeat(90_000))))
        .hasMessageContaining("backlog");
    gate.release(3);
    for (String expected : new String[] {"2", "3", "lost 1"}) {
      assertThat(got.poll(60, SECONDS)).isEqualTo(expected);
    }
  }

  @Test
  void aPortIsOpenedWhenThereIsAPlumberThatHasItAndAgainWhenThatComesBack() throws Exception {
    mounted.close();
    Remote remote = Remote.local().withDialer(Dialer.of(server)).withObserver(cause -> {});
    try (RemotePlumber lasting = new RemotePlumber(remote)) {
      Subscription subscription = lasting.listen("late", message -> got.add(message.text()));
      assertThatThrownBy(() -> lasting.send(Message.of("x"))).hasMessageContaining("no /plumb");
      mounted = server.mount("plumb", tree());
      lasting.replaceRules("type is text\nplumb to late\n".getBytes(UTF_8));
      lasting.send(Message.of("first"));
      assertThat(got.poll(60, SECONDS)).isEqualTo("first");

      mounted.close();
      while (subscription.isOpen()) {
        Thread.sleep(10);
      }
      mounted = server.mount("plumb", tree());
      while (!subscription.isOpen()) {
        Thread.sleep(10);
      }
      plumber.send(Message.of("second"));
      assertThat(got.poll(60, SECONDS)).isEqualTo("second");
    }
  }

  private FileTree tree() {
    return new PlumbTree(plumber.exchange, "alice");
  }
}
