package org.ninep.protocol.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ninep.protocol.OpenMode.ORDWR;
import static org.ninep.protocol.OpenMode.OREAD;
import static org.ninep.protocol.OpenMode.OWRITE;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Qid;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Fid;

/** The rules of intro(5) for files, tried through the client on a tree in memory. */
class FileSemanticsTest {
  private final Server server = new Server();
  private final MemoryTree tree = new MemoryTree();
  private Client client;
  private Fid alice;

  @BeforeEach
  void connect() throws IOException {
    server.mount("ram", tree);
    client = Client.inProcess(server, Peer.owner());
    alice = as("alice");
  }

  @AfterEach
  void hangUp() {
    client.close();
    server.close();
  }

  @Test
  void aFileLargerThanMsizeReadsBackFromASubdirectory() throws IOException {
    byte[] data = new byte[400_000];
    new Random(1).nextBytes(data);
    alice.create("d", Stat.DMDIR | 0755, OREAD).close();
    alice.walk("d").create("f", 0644, OWRITE).write(0, data);
    assertThat(alice.open("d/../d/f", OREAD).readAll()).isEqualTo(data);
    assertThat(alice.open("d", OREAD).list())
        .extracting(Stat::name, Stat::length)
        .containsExactly(org.assertj.core.api.Assertions.tuple("f", 400_000L));
  }

  @Test
  void aPathOfMoreThanSixteenNamesIsWalkedInParts() throws IOException {
    Fid at = alice;
    for (int i = 0; i < 20; i++) {
      at.create("d", Stat.DMDIR | 0755, OREAD).close();
      at = at.walk("d");
    }
    assertThat(alice.walk("d/".repeat(20)).qid()).isEqualTo(at.qid());
  }

  @Test
  void aNewFileGetsNoPermissionThatItsDirectoryLacks() throws IOException {
    alice.create("d", Stat.DMDIR | 0750, OREAD).close();
    assertThat(alice.walk("d").create("f", 0777, OREAD).stat().mode()).isEqualTo(0751);
    assertThat(alice.walk("d").create("e", Stat.DMDIR | 0777, OREAD).stat().mode())
        .isEqualTo(Stat.DMDIR | 0750);
  }

  @Test
  void createOpensWhateverTheNewFilesPermissions() throws IOException {
    alice.create("f", 0, OWRITE).write(0, new byte[3]);
    refused("permission denied", () -> alice.open("f", OWRITE));
  }

  @Test
  void createRefusesBadNamesModesAndPlaces() throws IOException {
    alice.create("f", 0644, OREAD).close();
    refused("file already exists", () -> alice.create("f", 0644, OREAD));
    refused("bad file name \"..\"", () -> alice.create("..", 0644, OREAD));
    refused("bad file name \"a\\nb\"", () -> alice.create("a\nb", 0644, OREAD));
    refused("illegal mode", () -> alice.create("link", 0x02000000, OREAD));
    refused("Is a directory", () -> alice.create("d", Stat.DMDIR | 0755, OWRITE));
    refused("not a directory", () -> alice.walk("f").create("g", 0644, OREAD));
  }

  @ParameterizedTest
  @CsvSource({"400, alice", "040, alice bob", "004, alice bob carol", "333, ''"})
  void theOwnerHasAllThreeSetsOfPermissionsAndAMemberTwo(String octal, String readers)
      throws IOException {
    alice.create("f", Integer.parseInt(octal, 8), OREAD).close();
    List<String> admitted = new ArrayList<>();
    for (String user : List.of("alice", "bob", "carol")) {
      try (Fid file = as(user).open("f", OREAD)) {
        admitted.add(user);
      } catch (NinepException e) {
        assertThat(e.errno()).isEqualTo(13);
      }
    }
    assertThat(String.join(" ", admitted)).isEqualTo(readers);
  }

  @Test
  void walkingNeedsExecuteAndChangingADirectoryNeedsWrite() throws IOException {
    alice.create("d", Stat.DMDIR | 0754, OREAD).close();
    alice.walk("d").create("f", 0666, OREAD).close();
    refused("permission denied", () -> as("carol").walk("d/f"));
    refused("permission denied", () -> as("bob").walk("d/f").remove());
    refused("permission denied", () -> as("bob").walk("d").create("g", 0666, OREAD));
    refused("permission denied", () -> as("bob").open("d/f", OREAD.withRemoveOnClose(true)));
    refused("permission denied", () -> as("bob").walk("d/f").wstat(Stat.UNCHANGED.withName("g")));
    refused("permission denied", () -> alice.open("d/f", OpenMode.OEXEC));
  }

  @Test
  void anAppendOnlyFileIgnoresOffsetsAndTruncation() throws IOException {
    alice.create("log", Stat.DMAPPEND | 0644, OWRITE).write(99, "a".getBytes(UTF_8));
    Fid log = alice.open("log", ORDWR.withTruncate(true));
    log.write(0, "b".getBytes(UTF_8));
    assertThat(log.readAll()).asString(UTF_8).isEqualTo("ab");
    assertThat(log.qid().type()).isEqualTo(Qid.QTAPPEND);
    refused("permission denied", () -> log.wstat(Stat.UNCHANGED.withLength(0)));
  }

  @Test
  void anExclusiveFileIsOpenOnceAtATime() throws IOException {
    Fid held = alice.create("lock", Stat.DMEXCL | Stat.DMTMP | 0666, OWRITE);
    assertThat(held.qid().type()).isEqualTo(Qid.QTEXCL | Qid.QTTMP);
    refused("file in use", () -> as("bob").open("lock", OREAD));
    held.close();
    as("bob").open("lock", OREAD).close();
    assertThat(tree.openHandles).hasValue(0);
  }

  @Test
  void truncationNeedsWritePermissionAndEmptiesTheFile() throws IOException {
    alice.create("f", 0644, OWRITE).write(0, new byte[3]);
    refused("permission denied", () -> as("bob").open("f", OREAD.withTruncate(true)));
    assertThat(alice.open("f", OREAD.withTruncate(true)).readAll()).isEmpty();
  }

  @Test
  void removeOnCloseRemovesAtTheClunk() throws IOException {
    Fid file = alice.create("f", 0644, OWRITE.withRemoveOnClose(true));
    assertThat(alice.open("", OREAD).list()).hasSize(1);
    file.close();
    refused("file does not exist", () -> alice.walk("f"));
  }

  @Test
  void aFailedRemoveStillClosesTheHandle() throws IOException {
    Fid file = alice.create("f", 0644, OWRITE);
    alice.walk("f").remove();
    refused("file does not exist", file::remove);
    assertThat(tree.openHandles).hasValue(0);
  }

  @Test
  void wstatFollowsOwnersAndGroupLeaders() throws IOException {
    alice.create("f", 0664, OWRITE).close();
    refused("permission denied", () -> as("bob").walk("f").wstat(Stat.UNCHANGED.withMode(0666)));
    refused("permission denied", () -> as("bob").walk("f").wstat(Stat.UNCHANGED.withMtime(5)));
    refused("permission denied", () -> alice.walk("f").wstat(Stat.UNCHANGED.withGid("bob")));
    refused(
        "wstat prohibited",
        () -> alice.walk("f").wstat(Stat.UNCHANGED.withMode(Stat.DMDIR | 0664)));
    refused(
        "wstat prohibited",
        () ->
            alice
                .walk("f")
                .wstat(new Stat(Stat.UNCHANGED.qid(), -1, -1, -1, -1, "", "bob", "", "")));
    as("bob").walk("f").wstat(Stat.UNCHANGED.withLength(2).withMtime(5));
    as("glenda").walk("f").wstat(Stat.UNCHANGED.withMode(0600));
    alice.walk("f").wstat(Stat.UNCHANGED.withName("g").withGid("alice"));
    assertThat(alice.walk("g").stat())
        .extracting(Stat::mode, Stat::length, Stat::mtime, Stat::gid)
        .containsExactly(0600, 2L, 5, "alice");
  }

  @Test
  void aWstatWithOneRefusedFieldChangesNothing() throws IOException {
    Stat before = alice.create("f", 0666, OWRITE).stat();
    refused(
        "permission denied",
        () -> as("carol").walk("f").wstat(Stat.UNCHANGED.withName("g").withMode(0)));
    assertThat(alice.walk("f").stat()).isEqualTo(before);
  }

  @Test
  void treesShareNoQidAndDotDotLeavesOnlyTheWholeNameSpace() throws IOException {
    server.mount("other", new MemoryTree());
    server.mount(".hidden", new MemoryTree());
    Fid root = client.attach(Credentials.of("alice"), "");
    List<Stat> listed = root.open("", OREAD).list();
    assertThat(listed).extracting(Stat::name).containsExactly("other", "ram");
    assertThat(root.walk("ram/../other").qid()).isEqualTo(listed.get(0).qid());
    assertThat(alice.walk("../..").qid()).isEqualTo(listed.get(1).qid());
    assertThat(root.walk(".hidden").create("f", 0644, OREAD).qid().path())
        .isNotEqualTo(alice.create("f", 0644, OREAD).qid().path());
    refused("permission denied", () -> root.walk("ram").remove());
  }

  private Fid as(String user) throws IOException {
    return client.attach(Credentials.of(user), "ram");
  }

  private static void refused(String text, ThrowingCallable action) {
    assertThatThrownBy(action).isInstanceOf(NinepException.class).hasMessage(text);
  }
}
