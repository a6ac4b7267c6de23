package org.ninep.gogo.internal.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.apache.felix.gogo.runtime.CommandProcessorImpl;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Function;
import org.jline.builtins.Completers.CompletionData;
import org.jline.reader.Candidate;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.ExternalTerminal;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.ninep.gogo.internal.FakeServer;
import org.ninep.gogo.internal.command.Commands;

/** The commands in a session that has a JLine terminal, as a person types at it. */
@Timeout(60)
class JLineEditorTest {
  private final CommandProcessorImpl gogo = new CommandProcessorImpl(null);
  private final ByteArrayOutputStream screen = new ByteArrayOutputStream();
  private final PipedOutputStream keys = new PipedOutputStream();
  private final Map<String, List<CompletionData>> completions = new HashMap<>();
  private final FakeServer server;
  private final GogoSessions sessions;
  private final Terminal terminal;
  private final LineReader reader;
  private final CommandSession session;

  JLineEditorTest() throws IOException {
    server = new FakeServer();
    sessions = new GogoSessions(server, "9.8.7");
    Commands.IN_SHELL.forEach(name -> gogo.addCommand("ninep", sessions.command(name), name));
    Function complete = (asking, words) -> sessions.complete(asking);
    gogo.addCommand("ninep", complete, ShellCommands.COMPLETE);
    terminal = new ExternalTerminal("test", "xterm", new PipedInputStream(keys), screen, UTF_8);
    terminal.setSize(new Size(80, 24));
    reader = LineReaderBuilder.builder().terminal(terminal).build();
    session = gogo.createSession(InputStream.nullInputStream(), screen, screen);
    session.put(".terminal", terminal);
    session.put(".reader", reader);
    session.put(".completions", completions);
    sessions.greet(session);
  }

  @AfterEach
  void stop() throws IOException {
    sessions.close();
    gogo.stop();
    terminal.close();
    server.close();
  }

  private FutureTask<Object> start(String line) {
    FutureTask<Object> command = new FutureTask<>(() -> session.execute(line));
    new Thread(command).start();
    return command;
  }

  private void typeAfter(String prompt, String text) throws Exception {
    while (!screen.toString(UTF_8).contains(prompt)) {
      Thread.sleep(10);
    }
    screen.reset();
    keys.write(text.getBytes(UTF_8));
    keys.flush();
  }

  @Test
  void aPasswordIsAskedForTwiceAndNeverShown() throws Exception {
    FutureTask<Object> adduser = start("adduser bob");
    typeAfter("New password for bob: ", "pencil\r");
    typeAfter("Again: ", "pencil\r");
    adduser.get();
    assertThat(screen.toString(UTF_8)).doesNotContain("pencil");
    assertThat(server.log.get(0)).startsWith(".users < bob SCRAM");
  }

  @Test
  void ctrlCEndsAWatchWithoutAWord() throws Exception {
    server.reply(".changes", FakeServer.BLOCK);
    FutureTask<Object> watch = start("regwatch");
    server.blocked.acquire();
    terminal.raise(Terminal.Signal.INT);
    watch.get();
    assertThat(screen.toString(UTF_8)).doesNotContain("regwatch", "Exception");
  }

  @Test
  void tabOffersWhatTheServerHas() throws Exception {
    server.reply("find", "a kind printer\nb kind plotter\nc kind scanner\n");
    String line = "ninep:regquery kind p";
    session.put(".commandLine", new DefaultParser().parse(line, line.length()));
    assertThat((List<?>) session.execute(ShellCommands.COMPLETE))
        .map(candidate -> ((Candidate) candidate).value())
        .containsExactly("plotter", "printer");
  }

  @Test
  void optionsAreOfferedAndBangsLeftAloneUntilTheBundleStops() {
    assertThat(reader.isSet(LineReader.Option.DISABLE_EVENT_EXPANSION)).isTrue();
    assertThat(completions.get("ninep:regwatch"))
        .anyMatch(choice -> List.of("--follow").equals(choice.options));
    sessions.close();
    assertThat(completions).isEmpty();
  }
}
