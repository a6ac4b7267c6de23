package org.ninep.registry.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ninep.registry.contract.TestRegistry.next;
import static org.ninep.registry.contract.TestRegistry.text;
import static org.ninep.registry.contract.TestRegistry.write;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Pending;
import org.ninep.protocol.server.Peer;
import org.ninep.protocol.server.Server;
import org.ninep.registry.contract.TestRegistry;
import org.ninep.registry.internal.core.Limits;
import org.ninep.registry.internal.core.MemoryStore;
import org.ninep.registry.internal.core.StaticServices;

class RegistryTreeTest {
  private final MemoryStore store = new MemoryStore();
  private final TestRegistry registry = new TestRegistry(store);

  RegistryTreeTest() throws IOException {}

  @AfterEach
  void stop() {
    registry.close();
  }

  private String fill(int services) {
    StringBuilder index = new StringBuilder();
    for (int i = 0; i < services; i++) {
      List<String> pairs = List.of("odd", "" + i % 2, "even", "" + (1 - i % 2));
      registry.services.register("alice", "s" + i, pairs).join();
      index.append("s").append(i).append(' ').append(String.join(" ", pairs)).append('\n');
    }
    return index.toString();
  }

  @Test
  void theAdditionsCanBeWalkedToButAreNotListed() throws IOException {
    fill(1);
    assertThat(registry.open("").list())
        .extracting(Stat::name)
        .containsExactly("new", "index", "find", "event", "s0");
    assertThat(registry.text(".status").lines()).contains("store 'in memory'", "services 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "` ` | expected a service name",
        ".changes | bad service name",
        ".backup | bad service name",
        ".. | bad service name",
        "a\u009bb | bad character in service name \"a\\x9bb\"",
        "a x | odd attribute/value pairs: \"x\" has no value",
        "a x 'y | unclosed quote",
        "`a x 'y\rz'` | newline in the word",
        "`a 'x\ny' z` | newline in the word",
        "a x y\0z | bad character in the word",
        "a lease soon | bad lease \"soon\"",
        "a lease 1000000000 | bad lease",
      })
  void aBadDescriptionIsRefusedWithItsCause(String text, String cause) {
    assertThatThrownBy(() -> registry.write("new", text)).hasMessageContaining(cause);
    assertThat(registry.version()).isZero();
  }

  @Test
  void bytesThatAreNotUtf8AreRefused() throws IOException {
    Fid fid = registry.as("alice").open("new", OpenMode.OWRITE);
    assertThatThrownBy(() -> fid.write(0, new byte[] {'a', (byte) 0xe9}))
        .hasMessageContaining("UTF-8");
    write(fid, "a x \ufffd\r\n");
    assertThat(registry.text("a")).isEqualTo("a x \ufffd\n");
  }

  @ParameterizedTest
  @CsvSource({"1, true", "-3, true", "007x, true", "0, false", "00, false", "yes, false"})
  void persistIsReadAsANumber(String value, boolean stays) throws IOException {
    registry.put("new", "a persist " + value);
    assertThat(registry.has("a")).isEqualTo(stays);
  }

  @Test
  void onlyItsOwnerMayOpenAServiceToRemoveItOnClose() throws IOException {
    OpenMode mode = OpenMode.OREAD.withRemoveOnClose(true);
    registry.put("new", "a persist 1");
    assertThatThrownBy(() -> registry.as("bob").open("a", mode)).hasMessage("permission denied");
    assertThatThrownBy(() -> registry.as("bob").walk("a").remove()).hasMessage("permission denied");
    assertThatThrownBy(() -> registry.as("owner").open("index", mode))
        .hasMessage("permission denied");
    registry.as("alice").open("a", mode).close();
    assertThat(registry.has("a")).isFalse();
  }

  @Test
  void removeOnCloseOutlastsAStoreThatIsOutOfReach() throws IOException {
    Fid fid = registry.as("alice").open("new", OpenMode.OWRITE.withRemoveOnClose(true));
    write(fid, "a persist 1");
    store.fails = true;
    assertThatThrownBy(fid::close).hasMessage("out of reach");
    store.fails = false;
    registry.time.pass(1);
    assertThat(registry.has("a")).isFalse();
  }

  @Test
  void aDroppedConnectionTakesItsServicesAlong() throws Exception {
    Client client = registry.connect(Peer.guest("test"));
    Fid fid = client.attach(Credentials.of("alice"), "registry").open("new", OpenMode.OWRITE);
    write(fid, "a");
    assertThat(fid.stat().uid()).isEqualTo("none");
    client.close();
    registry.await(() -> !registry.has("a"));
  }

  @Test
  void aSnapshotReadsTheSameAtAnyOffsetAndCount() throws IOException {
    String index = fill(10_000);
    Fid fid = registry.open("index");
    fid.read(0, 1);
    registry.remove("s5000");
    Random random = new Random(1);
    for (int i = 0; i < 200; i++) {
      int offset = 1 + random.nextInt(index.length() + 99);
      int count = random.nextInt(i % 2 == 0 ? 30 : 100_000);
      int end = Math.min(index.length(), offset + count);
      assertThat(new String(fid.read(offset, count), UTF_8))
          .isEqualTo(index.substring(Math.min(offset, end), end));
    }
    assertThat(text(fid)).isEqualTo(index.replace("s5000 odd 0 even 1\n", ""));
    fid.close();
    assertThat(registry.services.status()).containsEntry("snapshots", 0);
  }

  @Test
  void onlyLongWorkLeavesTheCallersThread() throws IOException {
    fill(10_000);
    registry.write("new", "both odd 1 even 1");
    AtomicInteger hops = new AtomicInteger();
    try (Server server = new Server()) {
      Executor worker =
          task -> {
            hops.incrementAndGet();
            new Thread(task).start();
          };
      server.mount("registry", new RegistryTree(registry.services, "owner", worker));
      Fid root = Client.inProcess(server, Peer.owner()).attach(Credentials.of("bob"), "registry");
      Fid find = root.open("find", OpenMode.ORDWR);
      write(find, "odd 1");
      assertThat(next(find)).startsWith("s1 odd 1 even 0\ns3 ");
      assertThat(hops).hasValue(0);
      write(find, "odd 1 even 1");
      assertThat(text(find)).isEqualTo("both odd 1 even 1\n");
      assertThat(hops).hasValue(1);
      Fid service = root.open("new", OpenMode.ORDWR);
      write(service, "growing");
      write(service, "a " + "x".repeat(5000));
      assertThat(hops).hasValue(1);
      write(service, "a short");
      assertThat(hops).hasValue(2);
      assertThat(text(service)).isEqualTo("growing a short\n");
    }
  }

  @Test
  void findSelectsAtTheWriteAndStartsAtTheFirstRead() throws IOException {
    fill(2);
    Fid find = registry.write("find", "odd 1\n");
    registry.remove("s1");
    assertThat(find.read(6, 3)).asString(UTF_8).isEqualTo("s1 ");
    assertThat(find.read(9, 99)).asString(UTF_8).isEqualTo("odd 1 even 0\n");
    assertThatThrownBy(() -> write(find, "odd")).hasMessageContaining("odd");
    assertThat(text(find)).isEqualTo("s1 odd 1 even 0\n");
  }

  @Test
  void aFlushedReadOfEventOrChangesConsumesNothing() throws IOException {
    Fid event = registry.open("event");
    Fid changes = registry.open(".changes");
    event.startRead(0, 99).flush();
    changes.startRead(0, 99).flush();
    registry.put("new", "a");
    assertThat(next(event)).isEqualTo("00000002\n");
    assertThat(next(changes)).isEqualTo("1 add a\n2 remove a\n");
  }

  @Test
  void changesBlocksForTheNextAndSplitsOnlyALineThatIsTooLong() throws IOException {
    Fid changes = registry.open(".changes");
    Pending<byte[]> blocked = changes.startRead(0, 4);
    registry.put("new", "a x 1");
    assertThat(blocked.await()).asString(UTF_8).isEqualTo("1 ad");
    assertThat(changes.read(0, 12)).asString(UTF_8).isEqualTo("d a x 1\n");
    assertThat(next(changes)).isEqualTo("2 remove a\n");
  }

  @Test
  void changesThatAreNoLongerKeptAreAnErrorAndNeverASilentGap() throws IOException {
    registry.services.limit(new Limits(99, 9, 255, 255, 1 << 20, 1 << 20, 1 << 20, 3 * (64 + 32)));
    Fid behind = registry.open(".changes");
    fill(10);
    assertThatThrownBy(() -> next(behind)).hasMessageContaining("read index again");
    assertThat(next(registry.write(".changes", "00000007\n"))).startsWith("8 add s7 ");
    for (String version : List.of("6", "11")) {
      assertThatThrownBy(() -> registry.write(".changes", version))
          .hasMessageContaining("read index again");
    }
    assertThatThrownBy(() -> registry.write(".changes", "-1")).hasMessageContaining("bad version");
    registry.services.limit(TestRegistry.LIMITS);
    registry.remove("s0");
    store.skip(2);
    assertThat(next(behind)).isEqualTo("11 remove s0\n");
    assertThatThrownBy(() -> next(behind)).hasMessageContaining("read index again");
    assertThatThrownBy(() -> registry.write(".changes", "12")).hasMessageContaining("read index");
  }

  @Test
  void aClaimedNameDoesNotOpenTheBackup() throws IOException {
    Fid root = registry.connect(Peer.believed("test")).attach(Credentials.of("owner"), "registry");
    for (OpenMode mode : List.of(OpenMode.OREAD, OpenMode.OWRITE)) {
      assertThatThrownBy(() -> root.open(".backup", mode)).hasMessage("permission denied");
    }
  }

  @Test
  void theBackupHasOnlyPersistentServices() throws IOException {
    StaticServices.parse("db", List.of("service=static persist=1"))
        .load(registry.services, "owner");
    registry.write("new", "held");
    registry.put("new", "leased lease 5");
    registry.put("new", "kept persist 1 note 'a b'");
    assertThat(registry.text(".backup"))
        .isEqualTo(
            "ninep-registry-backup=1\nservice=kept owner=alice\n\tpersist=1\n\tnote='a b'\n");
  }

  @Test
  void anImportComesInAnyPiecesAndTakesEffectAtTheClunk() throws IOException {
    Fid backup = registry.as("bob").open(".backup", OpenMode.OWRITE);
    String text = "ninep-registry-backup=1\r\nservice=é owner=bob\r\n persist=1";
    for (byte piece : text.getBytes(StandardCharsets.UTF_16)) {
      backup.write(0, new byte[] {piece});
    }
    assertThatThrownBy(() -> registry.write(".backup", text)).hasMessage("file in use");
    assertThat(registry.has("é")).isFalse();
    backup.close();
    assertThat(registry.text("index")).isEqualTo("é persist 1\n");
    assertThatThrownBy(registry.write(".backup", "nonsense")::close)
        .hasMessageStartingWith(".backup:1: not a backup");
  }

  @Test
  void aBackupThatIsLongerThanItsServicesAreLargeCanBeRestored() throws IOException {
    registry.services.limit(new Limits(999, 9, 255, 9999, 100_000, 1 << 20, 1 << 20, 0));
    for (int i = 0; i < 100; i++) {
      registry.put("new", "s" + i + " persist 1 certificate " + "x".repeat(2000));
    }
    String text = registry.text(".backup");
    assertThat(text.length()).isGreaterThan(200_000);
    for (int i = 0; i < 100; i++) {
      registry.remove("s" + i);
    }
    try (Fid backup = registry.as("alice").open(".backup", OpenMode.OWRITE)) {
      for (String line : text.lines().toList()) {
        write(backup, line + "\n");
      }
    }
    assertThat(registry.text(".backup")).isEqualTo(text);
  }

  @Test
  void aMistakeEndsAnImportAtTheNextWriteAndLeavesNothing() throws IOException {
    String good = "ninep-registry-backup=1\nservice=a owner=bob persist=1\n";
    Fid backup = registry.write(".backup", good + "nonsense\n");
    assertThatThrownBy(() -> write(backup, "\n")).hasMessageStartingWith(".backup:3: expected");
    assertThatThrownBy(backup::close).hasMessageStartingWith(".backup:3: expected");
    assertThat(registry.has("a")).isFalse();
    registry.put(".backup", good);
    assertThat(registry.has("a")).isTrue();
  }
}
