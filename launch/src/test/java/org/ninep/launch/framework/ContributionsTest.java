package org.ninep.launch.framework;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ninep.launch.framework.Eventually.eventually;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.ninep.cs.AddressSource;
import org.ninep.cs.ConnectionServer;
import org.ninep.plumber.Message;
import org.ninep.plumber.PlumbPort;
import org.ninep.plumber.PlumbRules;
import org.ninep.plumber.Plumber;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.auth.Authenticator;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;
import org.ninep.registry.Change;
import org.ninep.registry.Registration;
import org.ninep.registry.Registry;
import org.ninep.registry.RegistryListener;
import org.osgi.framework.Bundle;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;

/** Each row of the whiteboard arrives and leaves while a client is connected. */
class ContributionsTest extends Connected {
  private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();

  @Test
  void aPortReadsItsMessagesUntilItLeaves() throws Exception {
    ServiceRegistration<?> port =
        register(
            PlumbPort.class,
            message -> heard.add(message.text()),
            Map.of("ninep.port.name", "greeting"));
    eventually(() -> plumb("", "hello"));
    assertThat(heard.take()).isEqualTo("hello");
    port.unregister();
    assertThatThrownBy(() -> plumb("", "hello")).isInstanceOf(NinepException.class);
  }

  @Test
  void aPortThatBlocksOrThrowsHarmsNoOtherReader() throws Exception {
    CountDownLatch never = new CountDownLatch(1);
    register(PlumbPort.class, message -> block(never), Map.of("ninep.port.name", "shared"));
    register(
        PlumbPort.class,
        message -> Integer.parseInt("thrown on purpose"),
        Map.of("ninep.port.name", "shared"));
    Fid reader = root.open("plumb/shared", OpenMode.OREAD);
    for (String text : List.of("one", "two")) {
      plumb("shared", text);
      assertThat(Message.unpack(reader.read(0, 1000)).text()).isEqualTo(text);
    }
    never.countDown();
  }

  @Test
  void rulesApplyAfterTheUsersOwnAndByRanking() throws Exception {
    register(PlumbRules.class, () -> "type is text\nplumb to low\n", Map.of());
    ServiceRegistration<?> high =
        register(
            PlumbRules.class, () -> "type is text\nplumb to high\n", Map.of("service.ranking", 5));
    eventually(() -> assertThat(names("plumb")).contains("low", "high"));
    assertThat(route("hello", "greeting")).isEqualTo("greeting");
    assertThat(route("other", "high")).isEqualTo("high");
    high.unregister();
    eventually(() -> assertThat(route("other", "low")).isEqualTo("low"));
  }

  @Test
  void aServicesPropertiesAreAnEntryInTheRegistry() throws Exception {
    ServiceRegistration<?> printer = register(Runnable.class, () -> {}, entry("floor=3"));
    eventually(() -> assertThat(read("registry/printer")).isEqualTo("printer floor 3\n"));
    printer.setProperties(FrameworkUtil.asDictionary(entry("room=B 2")));
    eventually(() -> assertThat(read("registry/printer")).isEqualTo("printer room 'B 2'\n"));
    printer.unregister();
    eventually(() -> assertThat(names("registry")).doesNotContain("printer"));
  }

  @Test
  void aListenerHearsWhatMatchesInOrderWhileAnotherBlocks() throws Exception {
    CountDownLatch never = new CountDownLatch(1);
    register(RegistryListener.class, change -> block(never), Map.of());
    Consumer<Change> note = change -> heard.add(change.kind() + " " + change.service().name());
    ServiceRegistration<?> listener =
        register(
            RegistryListener.class, note::accept, Map.of("ninep.registry.filter", "kind=heard"));
    root.open("registry/new", OpenMode.OWRITE).write(0, "ignored kind other".getBytes(UTF_8));
    try (Fid service = root.open("registry/new", OpenMode.OWRITE)) {
      service.write(0, "s kind heard".getBytes(UTF_8));
      assertThat(heard.take()).isEqualTo("ADD s");
      service.write(0, "more 1".getBytes(UTF_8));
    }
    assertThat(List.of(heard.take(), heard.take())).containsExactly("CHANGE s", "REMOVE s");
    listener.unregister();
    never.countDown();
  }

  @Test
  void anAddressSourceAnswersWhatTheDatabaseCannot() throws Exception {
    register(
        AddressSource.class,
        host -> List.of(InetAddress.getByAddress(new byte[0])),
        Map.of("service.ranking", 9));
    ServiceRegistration<?> source =
        register(
            AddressSource.class, host -> List.of(InetAddress.getByName("192.0.2.7")), Map.of());
    assertThat(ask("net/cs", "tcp!lab!564")).isEqualTo("/net/tcp/clone 192.0.2.7!564");
    source.unregister();
    assertThatThrownBy(() -> ask("net/cs", "tcp!lab!564")).hasMessageContaining("lab");
  }

  @Test
  void aTreeIsServedUntilItLeavesAndThenItsFidsFail() throws Exception {
    FileTree tree =
        () ->
            Node.directory(
                Stat.of(0, "/", Stat.DMDIR | 0555, "x"),
                Node.text(Stat.of(1, "f", 0444, "x"), () -> "text"));
    ServiceRegistration<?> registration =
        register(FileTree.class, tree, Map.of("ninep.tree.name", "extra"));
    Fid file = root.open("extra/f", OpenMode.OREAD);
    assertThat(file.readAll()).asString(UTF_8).isEqualTo("text");
    registration.unregister();
    assertThatThrownBy(file::readAll).hasMessage("the tree /extra has gone away");
    assertThat(names("")).doesNotContain("extra");
  }

  @Test
  void anAuthenticatorIsAMechanismForTauth() throws Exception {
    Authenticator.Exchange agreeable =
        new Authenticator.Exchange() {
          @Override
          public byte[] step(byte[] message) {
            return message;
          }

          @Override
          public boolean proved() {
            return true;
          }
        };
    ServiceRegistration<?> mechanism =
        register(Authenticator.class, user -> agreeable, Map.of(Authenticator.MECHANISM, "ECHO"));
    try (Client remote = service(Dialer.class).dial(address("tcp!"), OWNER)) {
      Fid afid = remote.auth("carol", "registry");
      assertThat(afid.read(0, 100)).asString(UTF_8).isEqualTo("ECHO\n");
      afid.write(0, "ECHO".getBytes(UTF_8));
      afid.write(0, "hi".getBytes(UTF_8));
      Fid service = remote.attach(afid, "carol", "registry").open("new", OpenMode.OWRITE);
      service.write(0, "carols".getBytes(UTF_8));
      assertThat(service.stat().uid()).isEqualTo("carol");
      mechanism.unregister();
      assertThatThrownBy(() -> remote.auth("carol", "registry"))
          .hasMessage("authentication not required");
    }
  }

  @Test
  void theJavaServicesAndTheDiallerAgreeWithTheFiles() throws Exception {
    String address = address("tcp!");
    try (Registration held =
            service(Registry.class)
                .register(address, Map.of("name", "self"))
                .toCompletableFuture()
                .get();
        Client dialled = service(Dialer.class).dial("net!$self", OWNER)) {
      assertThat(dialled.attach(OWNER, "registry").walk(address).stat().uid())
          .isEqualTo(OWNER.user());
      assertThat(service(ConnectionServer.class).translate("net!$self").toCompletableFuture().get())
          .map(Object::toString)
          .containsExactly(address);
    }
    Fid greeting = root.open("plumb/greeting", OpenMode.OREAD);
    service(Plumber.class).send(Message.of("hello"));
    assertThat(Message.unpack(greeting.read(0, 1000)))
        .isEqualTo(Message.of("hello").withDst("greeting"));
  }

  @Test
  void theExampleBundleWorksOver9pAndLeavesNothingBehind() throws Exception {
    Bundle example =
        context.installBundle(Path.of(context.getProperty("ninep.example")).toUri().toString());
    example.start();
    eventually(() -> plumb("", "note: buy milk"));
    eventually(() -> assertThat(read("notes/all")).isEqualTo("buy milk\n"));
    eventually(
        () ->
            assertThat(ask("registry/find", "kind notebook"))
                .isEqualTo("notes kind notebook tree /notes\n"));
    example.uninstall();
    assertThat(names("")).doesNotContain("notes");
    assertThatThrownBy(() -> plumb("", "note: too late")).isInstanceOf(NinepException.class);
    eventually(() -> assertThat(ask("registry/find", "kind notebook")).isEmpty());
  }

  private String route(String text, String port) throws IOException {
    try (Fid reader = root.open("plumb/" + port, OpenMode.OREAD)) {
      plumb("", text);
      return Message.unpack(reader.read(0, 1000)).dst();
    }
  }

  private static Map<String, Object> entry(String attribute) {
    return Map.of(
        "ninep.registry.name", "printer", "ninep.registry.attributes", new String[] {attribute});
  }

  private static void block(CountDownLatch latch) {
    try {
      latch.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
