package org.ninep.eclipse.workbench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.plumber.Message;
import org.ninep.plumber.RemotePlumber;
import org.ninep.protocol.client.Remote;

/**
 * The plug-in as a user has it: installed by p2 from the update site, in a workbench on a display,
 * with a plumber in another process. Eclipse is started first, so it must find the plumber later.
 *
 * <p>The property {@code plumber} names another program to run as the plumber, with {@code -p
 * FILE}.
 */
@Timeout(value = 3, unit = TimeUnit.MINUTES)
class WorkbenchIT {
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final String OTHER_PLUMBER = System.getProperty("plumber");
  private static final String PLUMB_KEY = "ctrl+alt+o";
  private static final String SOURCE =
      """
      #include <stdio.h>
      #include "greet.h"

      /* See ticket-42 before changing the words. */
      int main(void)
      {
          const char *name = "world";

          printf("hello, %s\\n", nmae);
          return 0;
      }
      """;

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  static Path home;

  private static Path project;
  private static Desktop desktop;
  private static Process eclipse;
  private static Process plumber;
  private static RemotePlumber client;

  @BeforeAll
  @Timeout(value = 10, unit = TimeUnit.MINUTES)
  static void installAndStart() throws Throwable {
    Installation installation = new Installation(home);
    installation.install(Path.of(System.getProperty("update.site")), "org.ninep.eclipse.feature");

    project = home.resolve("hello");
    write(project.resolve("src/main.c"), SOURCE);
    write(project.resolve("src/greet.h"), "void greet(void);\n");
    write(
        home.resolve("plumbing"),
        """
        type is text
        data matches 'ticket-[0-9]+'
        plumb to tickets

        include basic
        """);
    desktop = new Desktop(home);
    List<String> command = new ArrayList<>(installation.command());
    command.addAll(List.of("-data", home.resolve("workspace").toString()));
    eclipse = desktop.start("eclipse", command);
    ask("fill");
    ask("project", project.toString());

    startPlumber();
    Remote socket = Remote.at("unix!" + desktop.namespace().resolve("plumb"));
    client = new RemotePlumber(socket.withObserver(cause -> {}));
    awaitReader();
  }

  @BeforeEach
  void closeEditors() throws IOException {
    ask("close");
  }

  @AfterAll
  static void eclipseEndsHavingLoggedNothingOfThePlugIn() throws Exception {
    try (Desktop session = desktop;
        RemotePlumber connection = client) {
      if (connection != null) {
        ask("close");
        ask("exit");
        assertThat(eclipse.waitFor(2, TimeUnit.MINUTES)).isTrue();
        assertThat(eclipse.exitValue()).isZero();
        assertThat(home.resolve("eclipse.log")).content().doesNotContain("ninep", "SLF4J");
        Path log = home.resolve("workspace/.metadata/.log");
        assertThat(Files.exists(log) ? Files.readString(log) : "").doesNotContain("org.ninep");
      }
    }
  }

  @Test
  void aPlumbedPositionIsSelectedInTheProjectsFile() throws Throwable {
    plumb("src/main.c:9:27");
    expect("editor", "/hello/src/main.c:9:27 []");
    plumb("src/main.c:10");
    expect("editor", "/hello/src/main.c:10:1 [    return 0;¶]");
    plumb("src/main.c:/world/");
    expect("editor", "/hello/src/main.c:7:25 [world]");
    plumb("src/main.c:5,6");
    expect("editor", "/hello/src/main.c:5:1 [int main(void)¶{¶]");
    plumb("src/main.c:#3");
    expect("editor", "/hello/src/main.c:1:4 []");
    plumb("src/main.c:$");
    expect("editor", "/hello/src/main.c:12:1 []");
  }

  @Test
  void aFileOutsideTheWorkspaceOpensToo() throws Throwable {
    write(home.resolve("café.unknown"), "one\r\ntwo\r\n");
    plumb("../café.unknown:2:3");
    expect("editor", "café.unknown:2:3 []");
  }

  @Test
  void aFileThatEclipseHasNotSeenYetOpensInItsProjectEvenByALink() throws Throwable {
    write(project.resolve("new/deep/made.c"), "a\nb\n");
    Path link = Files.createSymbolicLink(home.resolve("link"), project);
    plumb(link + "/new/deep/made.c:2");
    expect("editor", "/hello/new/deep/made.c:2:1 [b¶]");
  }

  @Test
  void aFileThatChangedOnDiskIsSearchedAsItIsNow() throws Throwable {
    for (Path file : List.of(project.resolve("log.txt"), home.resolve("outside.txt"))) {
      write(file, "old\n");
      plumb(file + ":1");
      expect("editor", "[old¶]");
      write(file, "one\ntwo\nthree\n");
      Files.setLastModifiedTime(file, FileTime.from(Instant.now().plusSeconds(5)));
      plumb(file + ":3");
      expect("editor", ":3:1 [three¶]");
    }
  }

  @Test
  void aFolderIsSelectedInTheProjectExplorer() throws Throwable {
    client.send(Message.of(project + "/src").withDst("edit"));
    expect("selection", "/hello/src");
  }

  @Test
  void pipedDataOpensTheFileThatItNamesOrElseIsShown() throws Throwable {
    client.send(
        Message.of("src/main.c:6")
            .withWdir(project.toString())
            .withAttribute("action", "showdata"));
    expect("editor", "/hello/src/main.c:6:1");
    client.send(Message.of("some output").withDst("edit").withAttribute("action", "showdata"));
    expect("focus", "some output");
  }

  @Test
  void aBadAddressOpensTheFileAndIsExplainedInTheStatusLine() throws Throwable {
    plumb("src/main.c:99");
    expect("labels", "the file has no such line: its last is 11");
    expect("editor", "/hello/src/main.c:1:1");
  }

  @Test
  void theKeySendsTheTextAtTheCaretToAPort() throws Throwable {
    Message sent = plumbedFromEditor(() -> ask("caret", "et-42"), PLUMB_KEY);
    assertThat(sent.text()).isEqualTo("ticket-42");
    assertThat(sent.src()).isEqualTo("eclipse");
    assertThat(sent.wdir()).isEqualTo(project + "/src");
  }

  @Test
  void theContextMenuSendsTheSelection() throws Throwable {
    Executable select =
        () -> {
          client.send(
              Message.of(project + "/src/main.c")
                  .withDst("edit")
                  .withAttribute("addr", "/ticket-4/"));
          expect("editor", "[ticket-4]");
          desktop.press("shift+F10");
          expect("menu", "Plumb\tCtrl+Alt+O¶¶Pre&ferences");
        };
    assertThat(plumbedFromEditor(select, "End", "Up", "Return").text()).isEqualTo("ticket-4");
  }

  @Test
  void aNameInAnEditorMayBeRelativeToTheProject() throws Throwable {
    write(project.resolve("doc/notes.txt"), "Start at src/main.c:5 today.\n");
    plumb("doc/notes.txt");
    expect("focus", "Start at");
    ask("caret", "main.c");
    desktop.press(PLUMB_KEY);
    expect("editor", "/hello/src/main.c:5:1");
  }

  @Test
  @DisabledIfSystemProperty(named = "plumber", matches = ".+")
  void aCaretThatIsOnNoNameOpensTheFirstPlaceOfItsLine() throws Throwable {
    write(project.resolve("doc/errors.txt"), "src/main.c:7:5: warning: unused variable\n");
    plumb("doc/errors.txt");
    expect("focus", "unused");
    ask("caret", "unused");
    desktop.press(PLUMB_KEY);
    expect("editor", "/hello/src/main.c:7:5");
  }

  @Test
  void anErrorInAConsoleOpensFromTheDirectoryOfItsProcess() throws Throwable {
    write(
        home.resolve("output"),
        "cc -c src/main.c\nsrc/main.c:9:27: error: 'nmae' undeclared (first use in this function)\n");
    ask("view", "org.eclipse.ui.console.ConsoleView");
    ask("run", project.toString(), "../output");
    eventually(
        () -> {
          ask("view", "org.eclipse.ui.console.ConsoleView");
          assertThat(ask("focus")).contains("undeclared");
        });
    ask("caret", "main.c:9");
    desktop.press(PLUMB_KEY);
    expect("editor", "/hello/src/main.c:9:27 []");
    expect("labels", "9 : 27");
    ask("screenshot", Path.of("target/eclipse.png").toAbsolutePath().toString());
  }

  @Test
  void textThatNoRuleTakesIsExplainedInTheStatusLine() throws Throwable {
    plumb("src/main.c");
    expect("focus", "nmae");
    ask("caret", "eturn");
    desktop.press(PLUMB_KEY);
    expect("labels", OTHER_PLUMBER == null ? "Plumb: no matching plumb rule" : "Plumb: ");
  }

  @Test
  void itSaysWhenThereIsNoPlumberAndCarriesOnWhenOneStarts() throws Throwable {
    plumb("src/main.c");
    expect("focus", "nmae");
    Desktop.stop(plumber);
    try {
      desktop.press(PLUMB_KEY);
      expect("labels", "Plumb: no plumber");
    } finally {
      startPlumber();
      awaitReader();
    }
  }

  @Test
  void theEditorStillTakesKeysWhileThePlumberHangs() throws Throwable {
    plumb("src/main.c:4");
    expect("editor", "ticket-42");
    signal("STOP");
    try {
      desktop.press(PLUMB_KEY);
      desktop.press("ctrl+End");
      expect("editor", "/hello/src/main.c:12:1 []");
      assertThat(ask("labels")).as("the message is still under way").doesNotContain("Plumb");
    } finally {
      signal("CONT");
    }
    expect("labels", "Plumb: ");
  }

  private static void signal(String name) throws Exception {
    StringBuilder line = new StringBuilder("kill -" + name + " " + plumber.pid());
    // plan9port's plumber does its work in a child.
    plumber.descendants().forEach(child -> line.append(' ').append(child.pid()));
    List<String> kill = List.of("sh", "-c", line.toString());
    assertThat(desktop.start("kill", kill).waitFor()).isZero();
  }

  private static Message plumbedFromEditor(Executable point, String... keys) throws Throwable {
    BlockingQueue<Message> tickets = new LinkedBlockingQueue<>();
    try (AutoCloseable reader = client.listen("tickets", tickets::add)) {
      eventually(() -> plumb("ticket-1"));
      assertThat(tickets.take().text()).isEqualTo("ticket-1");
      plumb("src/main.c");
      expect("focus", "nmae");
      point.execute();
      for (String key : keys) {
        desktop.press(key);
      }
      Message sent = tickets.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
      assertThat(sent).as("what reached the port").isNotNull();
      return sent;
    }
  }

  private static void startPlumber() throws IOException {
    String ninep = Path.of("../launch/target/ninep/bin/ninep").toAbsolutePath().toString();
    plumber =
        desktop.start(
            "plumber",
            OTHER_PLUMBER == null
                ? List.of(ninep, "--headless", "-p", "plumbing")
                : List.of(OTHER_PLUMBER, "-p", "plumbing"));
  }

  /** A message of a type that no rule takes starts no editor, and fails until the port is read. */
  private static void awaitReader() throws Throwable {
    ask("close");
    Message greeting = Message.of(project + "/src/greet.h").withDst("edit").withType("test");
    eventually(() -> client.send(greeting));
    expect("editor", "/hello/src/greet.h");
  }

  private static void plumb(String text) throws IOException {
    client.send(Message.of(text).withWdir(project.toString()));
  }

  private static void expect(String request, String part) throws Throwable {
    eventually(() -> assertThat(ask(request)).contains(part));
  }

  private static void eventually(Executable check) throws Throwable {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (true) {
      try {
        check.execute();
        return;
      } catch (AssertionError | IOException e) {
        if (Instant.now().isAfter(deadline)) {
          throw e;
        }
        Thread.sleep(100);
      }
    }
  }

  /** Has the probe do something, and returns its answer. */
  private static String ask(String... words) throws IOException {
    eclipse.outputWriter(UTF_8).append(String.join("\t", words)).append('\n').flush();
    for (String line; (line = eclipse.inputReader(UTF_8).readLine()) != null; ) {
      if (line.startsWith("probe: ")) {
        assertThat(line).doesNotStartWith("probe: failed");
        return line.substring("probe: ".length());
      }
    }
    throw new IllegalStateException("Eclipse has ended: see the logs in " + home);
  }

  private static void write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }
}
