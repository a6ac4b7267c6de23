package org.ninep.gogo.internal;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.gogo.internal.command.Commands;
import org.ninep.gogo.internal.io.Launcher;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.text.Words;

class OneShotTest implements Launcher {
  private final FakeConsole console = new FakeConsole();
  private final FakeServer server;

  OneShotTest() throws IOException {
    server = new FakeServer();
  }

  @Override
  public String version() {
    return "9.8.7";
  }

  @Override
  public Syntax serverSyntax() {
    return new Syntax("ninep", "Serve.");
  }

  @AfterEach
  void everyConnectionWasClosed() {
    assertThat(server.clients).noneMatch(Client::isOpen);
    server.close();
  }

  private int run(String line) throws NinepException {
    return OneShot.run(this, server, Words.split(line), console);
  }

  private String output(String line) throws NinepException {
    console.out.reset();
    assertThat(run(line)).as(errors()).isZero();
    return console.out.toString(UTF_8);
  }

  private String errors() {
    return console.err.toString(UTF_8);
  }

  @Test
  void everyCommandIsListedAndHasHelp() throws IOException {
    String list = output("help");
    for (String name : Commands.all().stream().map(Syntax::name).toList()) {
      assertThat(list).contains("  " + name + " ");
      assertThat(output("help " + name)).contains("Usage: ninep " + name);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          frob                          | 2 | no command "frob"
          regquery -z                   | 2 | unknown option "-z"
          regquery kind                 | 2 | no value for the attribute "kind"
          regquery --user bob a b       | 2 | needs --address
          regquery -m /net a b          | 1 | /net/find: file does not exist
          regquery --address down a b   | 1 | tcp!down!564: connection refused
          regset ../plumb/rules a b     | 1 | no service "../plumb/rules"
          register -p refuse            | 1 | no\\x1b[2J\\nway
          regwatch -c many              | 2 | whole number, not "many"
          regqeury a b                  | 2 | did you mean regquery?
          regwatch --folow              | 2 | did you mean --follow?
          regwatch kind=db              | 2 | pairs need --follow
          regwait -t soon a=b           | 2 | number of seconds
          regwait a=b a=c               | 2 | two values for the attribute "a"
          regunset printer floor=3      | 2 | without its value
          regrun --every 1 a -- true    | 2 | --every needs --check
          regquery --address down:9 a b | 1 | tcp!down!9: connection refused
          regquery --address h --ca x   | 1 | x: no such file
          regimport                     | 1 | the input is empty
          adduser --dp9ik --address h b | 2 | needs a unix! or tls! address
          plumb notes.txt -n            | 2 | comes after an argument
          plumb -v x                    | 2 | -v needs -n
          plumb                         | 2 | either -i or data
          rules absent                  | 1 | absent: no such file
          9p cat plumb/rules            | 2 | expected one of ls, read
          9p ls -z plumb                | 2 | unknown option "-z"
          9p read plumb/none            | 1 | plumb/none: file does not exist
          mount local /x                | 1 | only the shell has a mount table
          adduser bob                   | 1 | the password is empty
          """)
  void aFailureIsOneLineThatNamesItsCause(String line, int status, String cause)
      throws IOException {
    assertThat(run(line)).isEqualTo(status);
    assertThat(errors()).contains(cause).hasLineCount(1);
    assertThat(console.out.size()).isZero();
  }

  @Test
  void regqueryQuotesItsPairsAndPrintsNamesBare() throws IOException {
    server.reply("find", "'it''s' a b\nsec", "ond c d\n");
    assertThat(output("regquery -n room 'B 2' t -5 at @home")).isEqualTo("it's\nsecond\n");
    assertThat(server.log).containsExactly("find < room 'B 2' t -5 at @home");
  }

  @Test
  void aLineOfInputIsAQueryInEitherForm() throws IOException {
    console.type("\ufeffkind=web\r\nodd\nkind db\n");
    assertThat(run("regquery")).isOne();
    assertThat(server.log).containsExactly("find < kind web", "find < kind db");
  }

  @Test
  void jsonStaysJsonOnATerminal() throws IOException {
    console.terminal = true;
    server.reply("find", "a room 'é \"2\"'\nb x '\033\177\u009b\u202e'\n");
    assertThat(output("regquery --json a=b").lines())
        .containsExactly(
            "{\"name\":\"a\",\"attributes\":{\"room\":\"é \\\"2\\\"\"}}",
            "{\"name\":\"b\",\"attributes\":{\"x\":\"\\u001B\\u007F\\u009B\\u202E\"}}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          regwatch --json -c 1 | .changes | 8 add a b c | {"version":8,"change":"add","name":"a","attributes":{"b":"c"}}
          csquery --json q     | cs       | answer      | {"query":"q","answer":"answer
          status --json net    | .status  | queries 1 2 | {"tree":"net","key":"queries","values":["1","2"]}
          users --json         | .users   | bob         | {"name":"bob"}
          9p ls --json net/cs  | cs       | unused      | {"name":"cs","directory":false,"mode":"--rw-rw-rw-"
          ns --json            | cs       | unused      | {"path":"/","address":"local","aname":""
          version --json       | cs       | unused      | {"version":"9.8.7"}
          """)
  void dataCanBePrintedAsJson(String line, String file, String reply, String json)
      throws IOException {
    server.reply(file, reply + "\n");
    assertThat(output(line)).startsWith(json);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "regquery",
        "csquery",
        "9p write -l net/cs",
        "adduser bob",
        "adduser -f /dev/zero b"
      })
  void endlessInputIsRefused(String line) throws IOException {
    try (InputStream zeros = new BufferedInputStream(Files.newInputStream(Path.of("/dev/zero")))) {
      console.in = zeros;
      assertThat(run(line)).isOne();
    }
    assertThat(errors()).contains("over the limit of").hasLineCount(1);
    assertThat(server.log).noneMatch(entry -> entry.contains("<"));
  }

  @Test
  void anImportThatIsOneEndlessLineIsRefusedAndNeverCommitted() throws IOException {
    assertThat(run("regimport /dev/zero")).isOne();
    assertThat(errors()).contains("a line over the limit of");
    assertThat(server.log.contains(".backup done")).isFalse();
  }

  @Test
  void withNoServerTheErrorSaysHowToStartOne(@TempDir Path folder) throws IOException {
    assertThat(run("--namespace " + folder + " regquery a=b")).isOne();
    assertThat(errors()).contains("no server at " + folder, "ninep --headless").hasLineCount(1);
  }

  @Test
  void theNextAddressIsTriedWhenOneIsDown() throws IOException {
    output("regset --address down --address [::1]:5640 --address other --user al printer a=b");
    assertThat(server.dialled).containsExactly("tcp!::1!5640 al");
  }

  @Test
  void attributesAreTakenAwayOneByOne() throws IOException {
    output("regunset printer floor room");
    assertThat(server.log).containsSubsequence("printer < -floor", "printer < -room");
  }

  @Test
  void aDp9ikUsersPasswordGoesToItsOwnFile() throws IOException {
    console.type("two words\n");
    output("adduser --dp9ik glenda");
    assertThat(server.log).containsExactly(".dp9ik < glenda 'two words'\n", ".dp9ik done");
  }

  @Test
  void theTraceOfMessagesGoesToStandardError() throws IOException {
    server.reply("cs", "text");
    assertThat(output("9p -D read net/cs")).isEqualTo("text");
    assertThat(errors()).containsSubsequence("Tattach", "Twalk", "Topen", "Rread");
    output("9p -D stat net/cs");
    assertThat(errors())
        .contains("names [\"cs\"]", " mode 0\n")
        .containsPattern("entry \"cs\" \"alice\" .* q \\([0-9a-f]{16} 0 00\\) m 0666 ")
        .doesNotContain("=");
  }

  @Test
  void manyPathsInOneTreeShareAConnection() throws IOException {
    assertThat(output("9p ls registry/new registry/find net/cs")).isEqualTo("new\nfind\ncs\n");
    assertThat(output("9p -A registry ls /new /find")).isEqualTo("new\nfind\n");
    assertThat(server.clients).hasSize(3);
  }

  @Test
  void aPasswordInUtf16IsRefusedAndNotStoredAsGarbage() throws IOException {
    console.in = new ByteArrayInputStream("secret\n".getBytes(UTF_16));
    assertThat(run("adduser bob")).isOne();
    assertThat(errors()).contains("UTF-16");
    assertThat(server.log).isEmpty();
  }

  @Test
  void aDryRunPrintsJson() throws IOException {
    server.reply(".outcome", "would fail: no rule\nrules:1: no match\n", "", "would drop it\n");
    server.reply(".explain", "all\nof it\n");
    assertThat(output("plumb -n --json a.c") + output("plumb -nv --json b"))
        .isEqualTo(
            """
            {"data":"a.c","outcome":"would fail: no rule","details":["rules:1: no match"]}
            {"data":"b","outcome":"would drop it","details":["all","of it"]}
            """);
    assertThat(run("plumb --json a.c")).isEqualTo(2);
    assertThat(server.log).noneMatch(line -> line.startsWith("send"));
  }

  @Test
  void csqueryPromptsOnlyAPersonAndGoesOnAfterAnError() throws IOException {
    server.reply("cs", "one", "two", "", "three");
    console.type("refuse\n\ntcp!a!1\r\n");
    assertThat(run("csquery")).isOne();
    assertThat(console.out.toString(UTF_8)).isEqualTo("one\ntwo\n");

    console.terminal = true;
    console.type("tcp!b!1\n");
    assertThat(output("csquery")).isEqualTo("> three\n> \n");
    assertThat(server.log).containsExactly("cs < tcp!a!1", "cs < tcp!b!1");
  }

  @Test
  void aServersTextIsExactInAPipeAndEscapedOnATerminal() throws IOException {
    Object[] parts = {new byte[] {27, 'c', '\t', (byte) 0xc3}, new byte[] {(byte) 0xa9, '\n', -1}};
    server.reply("rules", parts);
    output("9p read plumb/rules");
    assertThat(console.out.toByteArray()).containsExactly(27, 'c', '\t', 0xc3, 0xa9, '\n', -1);

    console.terminal = true;
    server.reply("rules", parts);
    assertThat(output("rules")).isEqualTo("\\x1bc\té\n\ufffd");
  }

  @Test
  void plumbSendsEachArgumentAsAMessage() throws IOException {
    output("plumb -d edit -a a=1 -a b=2 é -x");
    assertThat(server.log)
        .containsExactly(
            "send < plumb\nedit\n/src\ntext\na=1 b=2\n2\né",
            "send done",
            "send < plumb\nedit\n/src\ntext\na=1 b=2\n2\n-x",
            "send done");
  }

  @Test
  void plumbOfInputShowsTheDataUnlessToldOtherwise() throws IOException {
    console.type("hi\n");
    server.reply(".outcome", "why\n");
    assertThat(output("plumb -n -i -a 'note=''x action=y'''")).isEqualTo("why\n");
    output("plumb -i -a action=keep");
    assertThat(server.log)
        .contains(
            ".outcome < plumb\n\n/src\ntext\nnote='x action=y' action=showdata\n3\nhi\n",
            "send < plumb\n\n/src\ntext\naction=keep\n0\n");
  }

  @Test
  void aNewlineCannotForgeAFieldOfAMessage() throws IOException {
    assertThat(run("plumb -s 'me\nedit' x")).isOne();
    assertThat(server.log).isEmpty();
  }

  @Test
  void plumbwatchReportsAGapAndGoesOn() throws IOException {
    server.reply(
        "edit",
        "s\nedit\n/w\ntext\n\n3\na",
        " b",
        new NinepException("lost 2 plumb messages"),
        "s\n\n\nt\nx=1\n0\n");
    assertThat(run("plumbwatch -c 2 edit")).isOne();
    assertThat(console.out.toString(UTF_8))
        .isEqualTo("s edit /w text '' 'a b'\ns '' '' t x=1 ''\n");
    assertThat(errors()).isEqualTo("plumbwatch: lost 2 messages by reading too slowly\n");
  }

  @Test
  void plumbwatchGoesOnAfterGapsInARowAndAfterOneThatCutsAMessage() throws IOException {
    server.reply(
        "edit",
        new NinepException("lost 2 plumb messages"),
        new NinepException("lost 1 plumb messages"),
        "s\nedit\n/w\ntext\n\n3\na",
        new NinepException("lost 3 plumb messages"),
        "s\nedit\n/w\ntext\n\n1\nz");
    assertThat(run("plumbwatch -d -c 1 edit")).isOne();
    assertThat(console.out.toString(UTF_8)).isEqualTo("z\n");
    assertThat(errors()).containsSubsequence("lost 2 ", "lost 1 ", "lost 3 ").hasLineCount(3);
  }

  @Test
  void plumbwatchEndsAtAnErrorThatIsNoGap() throws IOException {
    server.reply("edit", new NinepException("port is closed"), "s\nedit\n/w\ntext\n\n1\nz");
    assertThat(run("plumbwatch -c 1 edit")).isOne();
    assertThat(console.out.toString(UTF_8)).isEmpty();
    assertThat(errors()).isEqualTo("plumbwatch: port is closed\n");
  }

  @Test
  void anInterruptEndsAWatchQuietly() throws Exception {
    server.reply(".changes", "8 add a\n", FakeServer.BLOCK);
    FutureTask<Integer> watch = new FutureTask<>(() -> run("regwatch -v 7"));
    Thread thread = new Thread(watch);
    thread.start();
    server.blocked.acquire();
    thread.interrupt();
    assertThat(watch.get()).isEqualTo(130);
    assertThat(console.out.toString(UTF_8) + errors()).isEqualTo("8 add a\n");
    assertThat(server.log).containsExactly(".changes < 7");
  }

  @Test
  void aWriteWhoseInputFailsIsNeverClunked() throws IOException {
    InputStream broken = InputStream.nullInputStream();
    broken.close();
    console.type("half");
    console.in = new SequenceInputStream(console.in, broken);
    assertThat(run("9p write plumb/rules")).isOne();
    assertThat(server.log).containsExactly("rules truncated", "rules < half");
  }

  @Test
  void servicesAreRegisteredChangedAndRemoved() throws IOException {
    output("register -p a kind 'x y'");
    output("regset printer floor 3");
    assertThat(run("unregister absent printer")).isOne();
    assertThat(server.log)
        .containsExactly(
            "new < a kind 'x y' persist 1",
            "new done",
            "printer < floor 3",
            "printer done",
            "printer removed");
  }

  @Test
  void anExportReplacesItsFileOnlyIfItIsWhole(@TempDir Path folder) throws IOException {
    console.directory = folder;
    server.reply(".backup", "service=a\n", "", "service=b", new NinepException("gone"));
    output("regexport saved");
    assertThat(run("regexport saved")).isOne();
    output("regimport saved");
    output("rules -a saved");
    assertThat(server.log)
        .containsExactly(
            ".backup < service=a\n", ".backup done", "rules < service=a\n", "rules done");
  }

  @Test
  void anErrorInALoadedFileNamesThatFile(@TempDir Path folder) throws IOException {
    console.directory = folder;
    Files.writeString(folder.resolve("mine"), "typo");
    assertThat(run("rules mine")).isOne();
    assertThat(run("regimport mine")).isOne();
    assertThat(errors()).isEqualTo("rules: mine:1: typo\nregimport: mine:1: typo\n");
  }

  @Test
  void adduserSendsAVerifierAndNoPassword() throws IOException {
    console.terminal = true;
    console.secrets.addAll(List.of("pencil", "pen", "pencil", "pencil"));
    assertThat(run("adduser bob")).isOne();
    output("adduser bob");
    output("deluser 'al ice'");
    assertThat(server.log.get(0))
        .startsWith(".users < bob SCRAM-SHA-256$")
        .doesNotContain("pencil");
    assertThat(server.log).hasSize(4).contains(".users < 'al ice'\n");
  }

  @Test
  void anAddressTakesThePlaceOfTheLocalServer() throws IOException {
    server.reply("cs", "answer");
    assertThat(output("csquery --address tls!far!1 --user bob q")).isEqualTo("answer\n");
    assertThat(output("9p -a far -A net --user al ls")).isEqualTo(".status\ncs\n");
    assertThat(server.dialled).containsExactly("tls!far!1 bob", "tcp!far!564 al");
  }

  @Test
  void statusPutsEachTreesNameBeforeItsLines() throws IOException {
    server.reply(".status", "queries 1\n", "", "port edit 0\n");
    assertThat(output("status net plumb")).isEqualTo("net    queries 1\nplumb  port edit 0\n");
  }

  @Test
  void lsAndStatPrintAsPlan9portDoes() throws IOException {
    assertThat(output("9p ls -l net/cs"))
        .matches("--rw-rw-rw- M 0 alice alice 0 \\w{3} [ \\d]\\d \\d\\d:\\d\\d cs\n");
    assertThat(output("9p stat /net/cs"))
        .matches("'cs' 'alice' 'alice' 'alice' q \\(\\w{16} 0 \\) m 0666 at \\d+ mt \\d+ l 0 .*\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          9p ''                          | ls rdwr read rm stat write
          9p read pl                     | plumb/
          9p read plumb/r                | plumb/rules
          9p ls /mnt/                    | /mnt/plumb/ /mnt/registry/
          unregister ''                  | a b c
          regset a kind=pl               | kind=plotter
          completion ''                  | bash zsh
          regquery -n ''                 | floor kind
          regquery kind p                | plotter printer
          regquery -m /m                 | /mnt/plumb /mnt/registry
          plumb -d e                     | edit
          plumbwatch e                   | edit
          unregister --address far ''    | ''
          """)
  void namesAreCompleted(String typed, String choices) throws IOException {
    server.reply("find", "a kind printer floor 3\nb kind plotter\nc kind p\033x\n");
    assertThat(output("__complete " + typed).lines()).isEqualTo(Words.split(choices));
  }
}
