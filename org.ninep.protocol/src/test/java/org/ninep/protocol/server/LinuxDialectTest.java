package org.ninep.protocol.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.protocol.server.LinuxWire.CLUNK;
import static org.ninep.protocol.server.LinuxWire.FSYNC;
import static org.ninep.protocol.server.LinuxWire.GETATTR;
import static org.ninep.protocol.server.LinuxWire.LCREATE;
import static org.ninep.protocol.server.LinuxWire.LOPEN;
import static org.ninep.protocol.server.LinuxWire.MKDIR;
import static org.ninep.protocol.server.LinuxWire.READ;
import static org.ninep.protocol.server.LinuxWire.READDIR;
import static org.ninep.protocol.server.LinuxWire.RENAME;
import static org.ninep.protocol.server.LinuxWire.RENAMEAT;
import static org.ninep.protocol.server.LinuxWire.SETATTR;
import static org.ninep.protocol.server.LinuxWire.STATFS;
import static org.ninep.protocol.server.LinuxWire.UNLINKAT;
import static org.ninep.protocol.server.LinuxWire.WALK;
import static org.ninep.protocol.server.LinuxWire.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.file.MemoryDirectory;
import org.ninep.protocol.file.MemoryFile;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Stats;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;

class LinuxDialectTest {
  private final Server server = new Server();
  private final MemoryDirectory root =
      new MemoryDirectory(Stats.directory("/", 0777).withOwner("root"), 1 << 20);
  private LinuxWire linux;

  @BeforeEach
  void attach() throws IOException {
    server.mount("t", () -> root);
    linux = new LinuxWire(server, "t");
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void aNewFileHasTheAttributesThatStatGives() {
    int fid = linux.create("f");
    linux.call(WRITE, fid, 0L, 600, new byte[600]);
    setattr(fid, 0x121, 0100600, 0, 4_000_000_000L);
    ByteBuffer reply = linux.call(GETATTR, fid, 0x7ffL);
    assertThat(reply.remaining()).isEqualTo(153);
    assertThat(reply.getLong()).isEqualTo(0x7ff);
    assertThat(reply.position(reply.position() + 13).getInt()).isEqualTo(0100600);
    assertThat(reply.getInt()).as("uid").isZero();
    assertThat(reply.getLong(7 + 49)).as("size").isEqualTo(600);
    assertThat(reply.getLong(7 + 65)).as("blocks").isEqualTo(2);
    assertThat(reply.getLong(7 + 89)).as("mtime").isEqualTo(4_000_000_000L);
    assertThat(linux.call(STATFS, 0).getInt(7 + 56)).as("longest name").isEqualTo(255);
    linux.call(FSYNC, fid, 0);
    linux.call(FSYNC, fid);
  }

  @Test
  void aFileIsTruncatedByItsFlagsOrByItsSize() throws IOException {
    MemoryFile file = root.put("f", "contents".getBytes(UTF_8));
    Stat stat = file.stat();
    file.wstat(new User(stat.uid(), true), Stat.UNCHANGED.withMode(0666));
    setattr(linux.walk("f"), 0x68, 0, 3, 0);
    assertThat(file.text()).isEqualTo("con");
    linux.call(LOPEN, linux.walk("f"), 01001);
    assertThat(file.text()).isEmpty();
  }

  @Test
  void aTruncationJustAfterAnOpenReachesTheTreeAsOtrunc() throws IOException {
    List<String> calls = new CopyOnWriteArrayList<>();
    LinuxWire client = serving((user, mode) -> new Recorder(mode, calls));
    int fid = client.walk("f");
    client.call(LOPEN, fid, 0101);
    client.call(SETATTR, fid, 0x68, 0, 0, 0, 0L, new byte[32]);
    client.call(WRITE, fid, 0L, 1, new byte[1]);
    client.call(CLUNK, fid);
    assertThat(calls).containsExactly("plain dropped", "OTRUNC written", "OTRUNC clunked");
  }

  @Test
  void aTruncationAfterAWriteKeepsTheHandle() throws IOException {
    List<String> calls = new CopyOnWriteArrayList<>();
    LinuxWire client = serving((user, mode) -> new Recorder(mode, calls));
    int fid = client.walk("f");
    client.call(LOPEN, fid, 1);
    client.call(WRITE, fid, 0L, 1, new byte[1]);
    client.call(SETATTR, fid, 0x68, 0, 0, 0, 0L, new byte[32]);
    client.call(CLUNK, fid);
    assertThat(calls).containsExactly("plain written", "plain clunked");
  }

  @Test
  void aFileThatRefusesOtruncRefusesTheTruncationAndIsClosedOnce() throws IOException {
    List<String> calls = new CopyOnWriteArrayList<>();
    LinuxWire client =
        serving(
            (user, mode) -> {
              if (mode.truncates()) {
                throw NinepException.permissionDenied();
              }
              return new Recorder(mode, calls);
            });
    int fid = client.walk("f");
    client.call(LOPEN, fid, 1);
    assertThat(client.errno(SETATTR, fid, 0x68, 0, 0, 0, 0L, new byte[32])).isEqualTo(13);
    client.call(CLUNK, fid);
    assertThat(calls).containsExactly("plain dropped");
  }

  @Test
  void chmodLeavesADirectoryOne() throws IOException {
    assertThat(linux.call(MKDIR, 0, "d", 040755, 0).get()).isEqualTo((byte) 0x80);
    setattr(linux.walk("d"), 1, 040700, 0, 0);
    assertThat(root.walk("d").stat().mode()).isEqualTo(Stat.DMDIR | 0700);
  }

  @Test
  void aRenameReplacesTheFileThatHadTheName() {
    linux.create("old");
    linux.call(WRITE, linux.create("new"), 0L, 1, new byte[] {'x'});
    linux.call(RENAMEAT, 0, "new", 0, "old");
    assertThat(root.names()).containsExactly("old");
    linux.call(RENAME, linux.walk("old"), 0, "last");
    assertThat(root.file("last").orElseThrow().text()).isEqualTo("x");
  }

  @Test
  void aRenameThatCannotBeDoneLosesNothing() {
    linux.create("f");
    linux.call(MKDIR, 0, "d", 0755, 0);
    assertThat(linux.errno(RENAMEAT, 0, "f", linux.walk("d"), "f")).as("EXDEV").isEqualTo(18);
    assertThat(linux.errno(RENAMEAT, 0, "f", 0, "d")).as("EISDIR").isEqualTo(21);
    assertThat(linux.errno(RENAMEAT, 0, "f", 0, "")).as("EINVAL").isEqualTo(22);
    assertThat(linux.errno(RENAMEAT, 0, "absent", 0, "f")).as("ENOENT").isEqualTo(2);
    assertThat(root.names()).containsExactly("d", "f");
  }

  @Test
  void unlinkAndRmdirEachRemoveTheirOwnKind() {
    linux.create("f");
    linux.call(MKDIR, 0, "d", 0755, 0);
    linux.call(MKDIR, linux.walk("d"), "e", 0755, 0);
    assertThat(linux.errno(UNLINKAT, 0, "f", 0x200)).as("ENOTDIR").isEqualTo(20);
    assertThat(linux.errno(UNLINKAT, 0, "d", 0)).as("EISDIR").isEqualTo(21);
    assertThat(linux.errno(UNLINKAT, 0, "d", 0x200)).as("ENOTEMPTY").isEqualTo(39);
    assertThat(linux.errno(UNLINKAT, linux.walk("d", "e"), "..", 0x200)).isEqualTo(22);
    linux.call(UNLINKAT, linux.walk("d"), "e", 0x200);
    linux.call(UNLINKAT, 0, "d", 0x200);
    linux.call(UNLINKAT, 0, "f", 0);
    assertThat(root.names()).isEmpty();
  }

  @Test
  void aListingGivesEachNameOnceAndGoesBackToAnyOffset() throws IOException {
    for (int i = 0; i < 100; i++) {
      root.put("file" + i, new byte[0]);
    }
    int fid = linux.walk();
    linux.call(LOPEN, fid, 0200000);
    assertThat(list(fid, 0)).isEqualTo(root.names());
    assertThat(list(fid, 37)).isEqualTo(root.names().subList(37, 100));
    assertThat(list(fid, 500)).isEmpty();
    assertThat(linux.errno(READ, fid, 0L, 100)).as("EISDIR").isEqualTo(21);
  }

  @Test
  void aWalkMayStartAtAFidThatIsOpenButNotMoveIt() {
    linux.create("f");
    int fid = linux.walk();
    linux.call(LOPEN, fid, 0);
    assertThat(linux.call(WALK, fid, 99, (short) 1, "f").getShort()).isEqualTo((short) 1);
    assertThat(linux.errno(WALK, fid, fid, (short) 1, "f")).as("EBADF").isEqualTo(9);
  }

  @Test
  void whatATreeHasNoWordsForIsRefused() {
    int fid = linux.create("f");
    for (int type : new int[] {16, 18, 22, 30, 32, 52, 54, 70}) {
      assertThat(linux.errno(type, fid)).as("request %d", type).isEqualTo(95);
    }
    assertThat(linux.errno(SETATTR, fid, 2, 0, 77, 0, 0L, new byte[32])).as("chown").isOne();
    assertThat(linux.errno(LCREATE, linux.walk(), "setuid", 1, 0104755, 0)).isEqualTo(22);
    assertThat(linux.errno(READDIR, fid, 0L, 100)).as("ENOTDIR").isEqualTo(20);
  }

  @Test
  void aClientThatGivesNoNameIsToldThatItNeedsNoAfidThoughThereArePasswords() throws IOException {
    server.offer(
        "NO",
        user -> {
          throw new IOException("wrong");
        });
    LinuxWire guest = new LinuxWire(server, Peer.guest("far"), "t");
    assertThat(linux.errno(102, 9, "bob", "", -1)).as("ENOENT").isEqualTo(2);
    assertThat(guest.errno(102, 9, "", "", 1000)).as("ENOENT").isEqualTo(2);
    assertThat(guest.call(102, 9, "bob", "", -1).get()).as("QTAUTH").isEqualTo((byte) 8);
    assertThat(guest.errno(WALK, 9, 10, (short) 0)).as("EBADF").isEqualTo(9);
  }

  @Test
  void anyRequestsOnAFewFidsGetOrdinaryAnswersAndLeaveNothingOpen() throws IOException {
    MemoryTree tree = new MemoryTree();
    server.mount("m", tree);
    LinuxWire client = new LinuxWire(server, "m");
    Random random = new Random(7);
    List<String> names = List.of("a", "b", "c", "..", "");
    Set<Integer> served = new HashSet<>();
    for (int i = 0; i < 20_000; i++) {
      int fid = 1 + random.nextInt(4);
      int other = random.nextInt(5);
      String name = names.get(random.nextInt(names.size()));
      long offset = random.nextInt(4) - 1L;
      Object[][] requests = {
        {WALK, other, fid, (short) 0},
        {WALK, other, fid, (short) 1, name},
        {LOPEN, fid, random.nextInt(4) | (random.nextInt(2) << 9)},
        {LCREATE, fid, name, 2, 0666, 0},
        {MKDIR, other, name, 0777, 0},
        {READDIR, fid, offset, random.nextInt(99)},
        {WRITE, fid, offset, 1, new byte[1]},
        {GETATTR, fid, 0L},
        {SETATTR, fid, random.nextInt(512), 0777, 0, 0, offset, 0L, 0L, offset, 0L},
        {RENAME, fid, other, name},
        {RENAMEAT, fid, name, other, "a"},
        {UNLINKAT, other, name, random.nextInt(2) << 9},
        {CLUNK, fid}
      };
      Object[] request = requests[random.nextInt(requests.length)];
      int type = (int) request[0];
      ByteBuffer reply = client.exchange(type, Arrays.copyOfRange(request, 1, request.length));
      if (reply.get(4) == type + 1) {
        served.add(type);
      } else {
        assertThat(reply.getInt(7)).as(Arrays.toString(request)).isNotEqualTo(NinepException.EIO);
      }
    }
    client.wire.session.close();
    client.wire.settle();
    assertThat(served).hasSize(12);
    assertThat(tree.openHandles).hasValue(0);
  }

  /** Serves one file, f, that reports no length and leaves wstat to the default. */
  private LinuxWire serving(Node.Opener opener) throws IOException {
    Node directory = Node.directory("/", Node.file(Stats.file("f", 0666), opener));
    server.mount("one", () -> directory);
    return new LinuxWire(server, "one");
  }

  private record Recorder(OpenMode mode, List<String> calls) implements Handle {
    @Override
    public void write(Write request) {
      note("written");
      request.done();
    }

    @Override
    public CompletionStage<?> close(boolean clunked) {
      note(clunked ? "clunked" : "dropped");
      return completedFuture(null);
    }

    private void note(String call) {
      calls.add((mode.truncates() ? "OTRUNC " : "plain ") + call);
    }
  }

  private void setattr(int fid, int valid, int mode, long size, long mtime) {
    linux.call(SETATTR, fid, valid, mode, 0, 0, size, 0L, 0L, mtime, 0L);
  }

  private List<String> list(int fid, long from) {
    List<String> names = new ArrayList<>();
    long offset = from;
    for (ByteBuffer data = linux.call(READDIR, fid, offset, 200);
        data.getInt() > 0;
        data = linux.call(READDIR, fid, offset, 200)) {
      while (data.hasRemaining()) {
        offset = data.position(data.position() + 13).getLong();
        assertThat(data.get()).as("DT_REG").isEqualTo((byte) 8);
        byte[] name = new byte[data.getShort()];
        data.get(name);
        names.add(new String(name, UTF_8));
      }
    }
    return names;
  }
}
