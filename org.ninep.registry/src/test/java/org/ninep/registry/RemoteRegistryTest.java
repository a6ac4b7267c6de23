package org.ninep.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Remote;
import org.ninep.protocol.server.Peer;
import org.ninep.registry.contract.TestRegistry;
import org.ninep.registry.internal.core.MemoryStore;
import org.ninep.registry.store.Stored;

class RemoteRegistryTest implements Dialer, RegistryListener {
  private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
  private final BlockingQueue<String> troubles = new LinkedBlockingQueue<>();
  private volatile TestRegistry server = new TestRegistry(new MemoryStore());
  private volatile Client connection;
  private volatile boolean down;
  private final RemoteRegistry remote =
      new RemoteRegistry(Remote.local().withDialer(this).withCredentials(Credentials.of("alice")));

  RemoteRegistryTest() throws IOException {}

  @AfterEach
  void stop() {
    remote.close();
    server.close();
  }

  @Override
  public Client local() throws IOException {
    if (down) {
      throw new IOException("no server");
    }
    connection = server.connect(Peer.owner());
    return connection;
  }

  @Override
  public Client dial(String address, Credentials credentials) throws IOException {
    return local();
  }

  @Override
  public void changed(Change change) {
    heard.add(change.kind() + " " + change.service().line());
  }

  @Override
  public void caughtUp(long version) {
    heard.add("caught up");
  }

  private void hears(String... expected) throws InterruptedException {
    for (String line : expected) {
      assertThat(heard.take()).isEqualTo(line);
    }
  }

  private static <T> T get(CompletionStage<T> stage) {
    return stage.toCompletableFuture().join();
  }

  private void cut() {
    down = true;
    connection.close();
  }

  private void restart() throws IOException {
    cut();
    server.close();
    server = new TestRegistry(new MemoryStore());
  }

  @Test
  void itIsTheSameRegistryAsTheFiles() throws IOException {
    Registration held = get(remote.register("a", Map.of("kind", "it's web")));
    TestRegistry.write(server.as("bob").open("new", OpenMode.OWRITE), "b kind ftp");
    get(held.update(Map.of("x", "")));
    get(remote.update("a", Map.of("y", "2")));
    get(held.unset("kind"));
    assertThat(server.text("a")).isEqualTo("a x '' y 2\n");
    Service b = new Service("b", "bob", Map.of("kind", "ftp"));
    assertThat(remote.find(Map.of("kind", "*"))).containsExactly(b);
    assertThat(remote.get("b")).contains(b);
    assertThat(remote.version()).isEqualTo(5);
    assertThatThrownBy(() -> get(remote.remove("b"))).hasMessageEndingWith("permission denied");
    assertThatThrownBy(() -> get(remote.register("b", Map.of())))
        .hasMessageContaining("the name \"b\" is taken");
  }

  @Test
  void textThatUtf8CannotCarryIsRefusedAndNotAltered() {
    assertThatThrownBy(() -> get(remote.register("a", Map.of("k", "x\ud83d"))))
        .hasMessageContaining("bad character");
    assertThat(server.has("a")).isFalse();
  }

  @Test
  void aNameNeverReachesAControlFile() {
    assertThat(remote.get("index")).isEmpty();
    assertThat(remote.get("x/../event")).isEmpty();
    assertThatThrownBy(() -> get(remote.update("new", Map.of("a", "b"))))
        .hasMessageEndingWith("file does not exist");
  }

  @Test
  void whileThereIsNoServerCallsFailAndSayWhy() {
    remote.version();
    cut();
    assertThatThrownBy(() -> remote.find(Map.of())).hasMessageContaining("no server");
    assertThatThrownBy(() -> get(remote.remove("a"))).hasMessageContaining("no server");
  }

  @Test
  void afterARestartWhatWasNotLetGoIsRegisteredAsItLastWas() throws IOException {
    get(get(remote.register("a", Map.of("n", "1"))).update(Map.of("n", "2")));
    get(remote.update("a", Map.of("m", "3")));
    get(remote.register("closed", Map.of())).close();
    get(remote.register("removed", Map.of()));
    get(remote.remove("removed"));
    restart();
    down = false;
    get(remote.register("b", Map.of()));
    assertThat(server.text("index")).isEqualTo("a n 2 m 3\nb\n");
  }

  @Test
  void aListenerIsToldTheDifferenceAfterAGap() throws Exception {
    for (String line : List.of("same k 1", "changed k 1", "gone k 1", "other j 1")) {
      server.write("new", line);
    }
    remote.watch(Map.of("k", "*"), this);
    hears("ADD same k 1", "ADD changed k 1", "ADD gone k 1", "caught up");
    server.put("other", "k 1");
    server.put("other", "-k");
    hears("ADD other j 1 k 1", "REMOVE other j 1 k 1");
    restart();
    for (String line : List.of("same k 1", "changed k 2", "fresh k 1")) {
      server.write("new", line);
    }
    down = false;
    hears("CHANGE changed k 2", "ADD fresh k 1", "REMOVE gone k 1", "caught up");
  }

  @Test
  void aLeaseIsRenewedAndTakenUpAgainOnANewConnection() throws Exception {
    get(remote.register("a", Map.of("lease", "1")));
    long serial = server.services.catalog().get("a").serial();
    cut();
    long version = server.version();
    down = false;
    server.await(() -> server.version() > version + 2);
    assertThat(server.services.catalog().get("a").serial()).isEqualTo(serial);
  }

  @Test
  void anEntryThatItsOldServerStillHoldsIsTakenOver() throws Exception {
    Registration held = get(remote.register("a", Map.of("k", "1")));
    Stored lingering = server.services.catalog().get("a").stored();
    restart();
    server.services.catalog().correct("a", lingering);
    down = false;
    get(held.update(Map.of("k", "2")));
    assertThat(server.text("a")).isEqualTo("a k 2\n");
    held.close();
    server.await(() -> !server.has("a"));
  }

  @Test
  void anAdvertisementWaitsForItsNameComesBackAndLeavesThoughLeased() throws Exception {
    Fid holder = server.write("new", "a first 1");
    remote.advertise("a", Map.of("lease", "600"), refusal -> troubles.add(refusal.getMessage()));
    assertThat(troubles.take()).startsWith("the name \"a\" is taken");
    holder.close();
    server.await(() -> server.has("a"));
    server.remove("a");
    server.await(() -> server.has("a"));
    assertThat(server.text("a")).isEqualTo("a lease 600\n");
    remote.close();
    server.await(() -> !server.has("a"));
  }

  @Test
  void aNameThatAnotherTookMeanwhileIsLeftAlone() throws Exception {
    remote.advertise("a", Map.of("k", "1"), refusal -> troubles.add(refusal.getMessage()));
    server.await(() -> server.has("a"));
    restart();
    server.write("new", "a k 2");
    down = false;
    assertThat(troubles.take()).contains("is taken");
    assertThat(server.text("a")).isEqualTo("a k 2\n");
  }

  @Test
  void linesReadBackAsWhatMadeThem() throws IOException {
    Service service = new Service("a'", "", Map.of("", "x 'y'"));
    assertThat(Service.parse(service.line())).isEqualTo(service);
    Change change = new Change(7, Change.Kind.CHANGE, service);
    assertThat(Change.parse(change.line())).isEqualTo(change);
    assertThat(new Change(8, Change.Kind.REMOVE, service).line()).isEqualTo("8 remove 'a'''");
    assertThatThrownBy(() -> Change.parse("7 grow a")).hasMessageStartingWith("not a change");
  }
}
