package org.ninep.plumber.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ninep.protocol.OpenMode.ORDWR;
import static org.ninep.protocol.OpenMode.OREAD;
import static org.ninep.protocol.OpenMode.OWRITE;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.plumber.Message;
import org.ninep.plumber.RemotePlumber;
import org.ninep.plumber.internal.Fixture;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Pending;
import org.ninep.protocol.server.Peer;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.User;

class PlumbTreeTest {
  private static final OpenMode REPLACE = OWRITE.withTruncate(true);

  private final Server server = new Server();
  private Fixture plumber;
  private Client client;
  private Fid root;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    plumber = new Fixture(folder, Fixture.limits());
    plumber.rules("type is text\nplumb to p\n");
    server.mount("plumb", new PlumbTree(plumber.exchange, "alice"));
    client = Client.inProcess(server, Peer.owner());
    root = client.attach(Credentials.of("nobody"), "plumb");
  }

  @AfterEach
  void stop() {
    client.close();
    server.close();
    plumber.close();
  }

  @Test
  void itListsSendRulesAndEveryPortThereHasBeen() throws IOException {
    assertThat(root.open("", OREAD).list())
        .map(file -> file.name() + " " + Integer.toOctalString(file.mode()))
        .startsWith("send 200", "rules 600", "web 400")
        .endsWith("p 400");
  }

  @Test
  void nobodyButTheHostsOwnerGetsInWhateverTheirName() throws IOException {
    try (Client other = Client.inProcess(server, Peer.believed("test"))) {
      assertThatThrownBy(() -> other.attach(Credentials.of("alice"), "plumb"))
          .hasMessageContaining("permission denied");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 1000})
  void messagesMayBeWrittenAndReadInAnyPieces(int size) throws IOException {
    Fid port = root.open("p", OREAD);
    Fid send = root.open("send", OWRITE);
    List<Message> messages = List.of(Message.of("é\n".repeat(20)), Message.of(""), Message.of("z"));
    for (Message message : messages) {
      byte[] packed = message.pack();
      for (int at = 0; at < packed.length; at += size) {
        send.write(0, Arrays.copyOfRange(packed, at, Math.min(packed.length, at + size)));
      }
    }
    for (Message message : messages) {
      byte[] expected = message.withDst("p").pack();
      ByteArrayOutputStream got = new ByteArrayOutputStream();
      while (got.size() < expected.length) {
        got.writeBytes(port.read(0, size));
      }
      assertThat(got.toByteArray()).isEqualTo(expected);
    }
    assertThat(plumber.queuedBytes()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "a=1¶2¶hi|a=1¶2¶hi",
        "a=1¶10¶0123456789|a=1¶10¶0123456789",
        "a=1¶02¶hi|a=1¶2¶hi",
        "a=1¶2 ¶hi|a=1¶2¶hi",
        "a=1¶ ¶|a=1¶0¶",
        "a=1¶¶|a=1¶0¶",
        "a='1'¶2¶hi|a=1¶2¶hi",
        "a=1  b=2¶2¶hi|a=1 b=2¶2¶hi",
        "a==¶2¶hi|a='='¶2¶hi"
      })
  void aMessageThatNoRuleChangesStillArrivesInNormalForm(String sent, String delivered)
      throws IOException {
    Fid port = root.open("p", OREAD);
    write(root.open("send", OWRITE), ("s¶p¶/w¶value¶" + sent).replace('¶', '\n'));
    assertThat(new String(port.read(0, 100), UTF_8).replace('\n', '¶'))
        .isEqualTo("s¶p¶/w¶value¶" + delivered);
  }

  @Test
  void aBadMessageIsRefusedAsSoonAsItShowsAndTheFidStillWorks() throws IOException {
    Fid port = root.open("p", OREAD);
    Fid send = root.open("send", OWRITE);
    assertThatThrownBy(() -> write(send, "\n\n\n\n\n99999999999999999999\n"))
        .hasMessage("over the limit of 100000 bytes in a plumb message");
    write(send, "x".repeat(2000));
    assertThatThrownBy(() -> write(send, "x")).hasMessageContaining("message's header");
    write(send, "\n\n\n\n\n2\n");
    assertThatThrownBy(() -> write(send, "abc")).hasMessageContaining("3 bytes follow");
    send.write(0, Message.of("good").pack());
    assertThat(Message.unpack(port.read(0, 100)).text()).isEqualTo("good");
  }

  @Test
  void aHalfWrittenMessageCostsOnlyWhatHasArrivedAndGoesWithItsFid() throws IOException {
    try (Fid send = root.open("send", OWRITE)) {
      write(send, "\n\n\n\n\n100000\nx");
      assertThat(plumber.queuedBytes()).isBetween(1L, 500L);
    }
    assertThat(plumber.queuedBytes()).isZero();
  }

  @Test
  void theStalestHalfWrittenMessageMakesRoomAndItsWriterIsTold() throws IOException {
    List<Fid> writers = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      writers.add(root.open("send", OWRITE));
      write(writers.get(i), "\n\n\ntext\n\n90001\n" + "x".repeat(90_000));
    }
    Fid port = root.open("p", OREAD);
    assertThatThrownBy(() -> write(writers.get(0), "y")).hasMessageContaining("half-written");
    write(writers.get(11), "y");
    assertThat(new String(port.read(0, 20), UTF_8)).contains("90001");
  }

  @Test
  void oneReadFailsAtAGapInTheWordsThatClientsKnowItBy() throws IOException {
    Fid slow = root.open("p", OREAD);
    Fid quick = root.open("p", OREAD);
    Fid send = root.open("send", OWRITE);
    Message large = Message.of("x".repeat(90_000)).withDst("p");
    for (int i = 0; i < 4; i++) {
      send.write(0, large.pack());
      assertThat(quick.read(0, 100_000)).isEqualTo(large.pack());
    }
    assertThat(slow.read(0, 100_000)).isEqualTo(large.pack());
    assertThat(slow.read(0, 100_000)).isEqualTo(large.pack());
    assertThatThrownBy(() -> slow.read(0, 100_000))
        .hasMessage("lost 2 plumb messages: this reader's backlog was over the limit");
    send.write(0, Message.of("next").pack());
    assertThat(Message.unpack(slow.read(0, 100_000)).text()).isEqualTo("next");
  }

  @Test
  void aFlushedReadLosesNothing() throws IOException {
    Fid port = root.open("p", OREAD);
    Pending<byte[]> read = port.startRead(0, 100);
    read.flush();
    assertThatThrownBy(read::await).isInstanceOf(InterruptedIOException.class);
    plumber.send(Message.of("kept"));
    assertThat(Message.unpack(port.read(0, 100)).text()).isEqualTo("kept");
  }

  @Test
  void aHungFileCheckStallsNobodyAndItsWriteCanBeFlushedAndRepeated() throws Exception {
    plumber.rules("arg isfile $data\nplumb to p\n");
    Thread writer = Thread.currentThread();
    Semaphore stuck = new Semaphore(0);
    AtomicBoolean first = new AtomicBoolean(true);
    plumber.files =
        (path, directory) -> {
          if (first.getAndSet(false)) {
            writer.interrupt();
            stuck.acquireUninterruptibly();
          }
          return true;
        };
    Fid port = root.open("p", OREAD);
    Fid send = root.open("send", OWRITE);
    write(send, "\n\n/\ntext\n\n4\nhu");
    assertThatThrownBy(() -> write(send, "ng")).isInstanceOf(InterruptedIOException.class);
    assertThat(Thread.interrupted()).isTrue();
    write(send, "sh");
    stuck.release();
    send.write(0, Message.of("next").pack());
    assertThat(Message.unpack(port.read(0, 100)).text()).isEqualTo("hush");
    assertThat(Message.unpack(port.read(0, 100)).text()).isEqualTo("next");
  }

  @Test
  void writtenRulesAreAppendedAndServeFromTheClunk() throws IOException {
    try (Fid rules = root.open("rules", OWRITE)) {
      write(rules, "type is image\nplumb to q");
      assertThat(text("rules")).isEqualTo("type is text\nplumb to p\n");
      assertThatThrownBy(() -> root.open("rules", OWRITE)).hasMessage("file in use");
    }
    assertThat(text("rules")).isEqualTo("type is text\nplumb to p\n\ntype is image\nplumb to q\n");
    assertThat(plumber.route(Message.of("").withType("image")).dst()).isEqualTo("q");
  }

  @Test
  void aRefusedWriteOrClunkLeavesTheOldRules() throws IOException {
    try (Fid rules = root.open("rules", REPLACE)) {
      write(rules, "plumb to q\n\n");
      assertThatThrownBy(() -> write(rules, "data frobs x\n")).hasMessageStartingWith("rules:3:");
      assertThatThrownBy(() -> write(rules, "\n")).hasMessageContaining("earlier write failed");
    }
    Fid unfinished = root.open("rules", REPLACE);
    write(unfinished, "type is text\n");
    assertThatThrownBy(unfinished::close).hasMessageStartingWith("rules:1: rule set has no action");
    assertThat(text("rules")).isEqualTo("type is text\nplumb to p\n");
    assertThatThrownBy(() -> root.walk("q")).hasMessage("file does not exist");
  }

  @Test
  void rulesOfAWriterWhoNeverClunkedAreDropped() throws IOException {
    Node rules = new PlumbTree(plumber.exchange, "alice").walk("rules");
    rules.open(User.NONE, REPLACE).close(false).toCompletableFuture().join();
    rules.open(User.NONE, OWRITE).close(true).toCompletableFuture().join();
    assertThat(text("rules")).isEqualTo("type is text\nplumb to p\n");
  }

  @Test
  void truncatingByOpenOrByWstatDropsRulesAndVariables() throws IOException {
    plumber.rules("v=1\n");
    try (Fid rules = root.open("rules", OWRITE)) {
      root.walk("rules").wstat(Stat.UNCHANGED.withLength(0));
      write(rules, "data is $v\nplumb to q\n");
    }
    assertThat(plumber.route(Message.of("$v")).dst()).isEqualTo("q");
    root.open("rules", REPLACE).close();
    assertThat(text("rules")).isEmpty();
  }

  @Test
  void aWstatCannotEraseWhatTheWriterHasWritten() throws IOException {
    try (Fid rules = root.open("rules", REPLACE)) {
      write(rules, "data is x\nplumb to q\n");
      assertThatThrownBy(() -> root.walk("rules").wstat(Stat.UNCHANGED.withLength(0)))
          .hasMessage("file in use");
    }
    assertThat(text("rules")).isEqualTo("data is x\nplumb to q\n");
  }

  @Test
  void anEditThatIsBeingCommittedCannotBeTruncated() {
    RulesEdit edit = new RulesEdit(plumber.exchange, new Semaphore(1), false);
    edit.commit().toCompletableFuture().join();
    assertThatThrownBy(edit::truncate).hasMessage("file in use");
  }

  @Test
  void evenTheShortestBadLineFailsItsWrite() throws IOException {
    Fid rules = root.open("rules", REPLACE);
    assertThatThrownBy(() -> write(rules, "x\n")).hasMessageStartingWith("rules:1: ");
  }

  @Test
  void explainSaysWhyEachRuleSetFailedAndDoesNothing() throws IOException {
    plumber.rules(
        """
        src is acme
        plumb to other
        digit=[0-9]
        type is text
        data\tmatches\t$digit+
        plumb to p

        arg isfile $data
        plumb to p

        attr add n=1
        plumb to p
        plumb client view $data
        """);
    Fid explain = root.open(".explain", ORDWR);
    write(explain, "\np\n/w\ntext\n\n4\n");
    write(explain, "a \033b");
    assertThat(new String(explain.read(999, 8), UTF_8) + new String(explain.readAll(), UTF_8))
        .isEqualTo(
            """
            rules:1: skipped: its port is "other" but dst is "p"
            rules:4: no match at line 5: data matches $digit+
                which is [0-9]+
                data is "a \\x1bb"
            rules:8: no match at line 8: arg isfile $data
                there is no file "/w/a \\x1bb"
            rules:11: matches
            message:
                src
                dst  p
                wdir /w
                type text
                attr n=1
                data a \\x1bb
            would hold it, since nobody has port p open
            would run: view 'a \\x1bb'
            """);
    assertThat(plumber.started).isEmpty();
    assertThat(plumber.queuedBytes()).isZero();
  }

  @Test
  void statusShowsTheSourceTheCountersAndEachPort() throws IOException {
    assertThatThrownBy(() -> plumber.send(Message.of("x"))).hasMessageContaining("nobody has");
    root.open("p", OREAD);
    plumber.send(Message.of("x"));
    assertThat(text(".status").lines())
        .contains(
            "rules 'written to rules' sets 1",
            "messages received 2 refused 1 delivered 1 lost 0",
            "port p readers 1 backlog 1 bytes 13 held 0 delivered 1 lost 0");
  }

  @Test
  void outcomeComesFirstAndOfTheBuiltInRulesOnlyAMissingFileIsNamed() throws IOException {
    plumber.rules("src is acme\nplumb to p\n\ninclude basic\n");
    plumber.save("a.c", "");
    RemotePlumber remote = RemotePlumber.on(root);
    assertThat(remote.outcome(plumber.message("[ERROR] gone.c:3: no")).lines())
        .containsExactly(
            "would fail: no matching plumb rule for \"[ERROR] gone.c:3: no\"",
            "    there is no file \"" + plumber.folder + "/gone.c\"",
            "rules:1: no match at line 1: src is acme",
            "    src is \"\"");
    root.open("edit", OREAD);
    assertThat(remote.outcome(plumber.message("a.c:3")).lines())
        .startsWith(
            "would deliver it to port edit, which has 1 reader",
            "    data " + plumber.folder + "/a.c",
            "    attr addr=3")
        .hasSize(6);
    assertThat(remote.log()).isEmpty();
  }

  @Test
  void theLogHasTheLastHundredMessagesAsTheyWereSentALineEach() throws IOException {
    plumber.rules(
        "data is run\nplumb start view 'a b'\n\ndata matches n.*\ndata set x\nplumb to p\n");
    root.open("p", OREAD);
    RemotePlumber remote = RemotePlumber.on(root);
    for (int i = 0; i < 99; i++) {
      remote.send(Message.of("n" + i));
    }
    plumber.exit = new CompletableFuture<>();
    remote.send(Message.of("run"));
    plumber.exit.complete(3);
    assertThatThrownBy(() -> remote.send(Message.of("\033[1mit's\nlong")));
    assertThat(remote.log())
        .map(entry -> entry.text() + "|" + entry.rule() + "|" + entry.outcome())
        .hasSize(100)
        .startsWith("n1|rules:4|delivered to port p")
        .endsWith(
            "run|rules:1|started view 'a b', which ended with status 3",
            "it's...||refused: no matching plumb rule for \"\\x1b[1mit's\\nlong\"");
  }

  @Test
  void aPortWithNoReaderIsNotAnErrorThatLinuxWouldRetry() {
    assertThatThrownBy(() -> plumber.send(Message.of("x")))
        .isInstanceOfSatisfying(
            NinepException.class, e -> assertThat(e.errno()).isNotEqualTo(NinepException.EAGAIN));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 9, 13, 1000})
  void messagesThatAPipeHasRunTogetherAreTakenApart(int pieceSize) throws IOException {
    byte[] stream = "\n\n\nt\n\n3\none\n\n\nt\n\n0\n\n\n\nt\n\n5\nth\nee".getBytes(UTF_8);
    MessageAssembler assembler = new MessageAssembler(plumber.exchange);
    List<String> texts = new ArrayList<>();
    for (int at = 0; at < stream.length; ) {
      byte[] piece = Arrays.copyOfRange(stream, at, Math.min(stream.length, at + pieceSize));
      int length = assembler.rest(piece);
      byte[] whole = assembler.add(Arrays.copyOf(piece, length));
      if (whole != null) {
        texts.add(Message.unpack(whole).text());
        assembler.forget();
      }
      at += length;
    }
    assertThat(texts).containsExactly("one", "", "th\nee");
  }

  @Test
  void writersThatGaveUpOnAnIncludedPipeLeaveTheRulesWritable() throws Exception {
    List<OutputStream> silent = new ArrayList<>();
    for (int i = 0; i <= RulesEdit.MAX_PARSES; i++) {
      Path pipe = plumber.folder.resolve("pipe" + i);
      assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
      byte[] include = ("include " + pipe + "\n").getBytes(UTF_8);
      Thread writer = new Thread(() -> writeUntilInterrupted(include));
      writer.start();
      // Opening returns once the plumber has the other end.
      silent.add(Files.newOutputStream(pipe));
      writer.interrupt();
      writer.join();
    }
    assertThat(plumber.route(Message.of("x")).dst()).isEqualTo("p");
    for (OutputStream pipe : silent) {
      pipe.close();
    }
  }

  /** The writer before this one may not have been cleared away yet. */
  private void writeUntilInterrupted(byte[] content) {
    while (!Thread.currentThread().isInterrupted()) {
      try (Fid rules = root.open("rules", OWRITE)) {
        rules.write(0, content);
      } catch (IOException refused) {
        Thread.onSpinWait();
      }
    }
  }

  private String text(String file) throws IOException {
    try (Fid fid = root.open(file, OREAD)) {
      return new String(fid.readAll(), UTF_8);
    }
  }

  private static void write(Fid fid, String text) throws IOException {
    fid.write(0, text.getBytes(UTF_8));
  }
}
