package org.ninep.gogo.internal.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.apache.felix.gogo.runtime.CommandProcessorImpl;
import org.apache.felix.service.command.CommandSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.ninep.gogo.internal.FakeServer;
import org.ninep.gogo.internal.command.Commands;
import org.ninep.gogo.internal.command.GogoHelp;
import org.ninep.protocol.client.Client;

/** The commands under Gogo's own parser and pipes. */
class GogoSessionsTest {
  private final CommandProcessorImpl gogo = new CommandProcessorImpl(null);
  private final ByteArrayOutputStream screen = new ByteArrayOutputStream();
  private final FakeServer server;
  private final GogoSessions shell;
  private final CommandSession session;

  GogoSessionsTest() throws IOException {
    server = new FakeServer();
    shell = new GogoSessions(server, "9.8.7");
    Commands.IN_SHELL.forEach(name -> gogo.addCommand("ninep", shell.command(name), name));
    session = gogo.createSession(InputStream.nullInputStream(), screen, screen);
  }

  @AfterEach
  void stop() {
    shell.close();
    gogo.stop();
    server.close();
  }

  private String run(String line) throws Exception {
    screen.reset();
    session.execute(line);
    return screen.toString(UTF_8);
  }

  @Test
  void wordsStayText() throws Exception {
    run("regquery a 007 b 1.10 true null 1e3 9f tcp!h!564 k=v '$x' '*' '' it\\'s");
    assertThat(server.log)
        .containsExactly("find < a 007 b 1.10 true null 1e3 9f tcp!h!564 k=v $x * '' 'it''s'");
  }

  @Test
  void aPairWithAnEqualsSignIsNoAssignment() throws Exception {
    run("regquery kind=web url=http://h/a=b");
    assertThat(server.log).containsExactly("find < kind web url http://h/a=b");
  }

  @Test
  void aVariableThatIsNotSetIsAnError() throws Exception {
    assertThat(run("regquery name $signer")).contains("not set").hasLineCount(1);
  }

  @Test
  void aPipeIsExactAndTheTerminalIsNot() throws Exception {
    server.reply("rules", "\033c", "", "\033c");
    assertThat(run("9p read plumb/rules | 9p write net/cs; rules")).isEqualTo("\\x1bc");
    assertThat(server.log).contains("cs < \033c");
  }

  @Test
  void aPasswordIsNotSentThroughAMountOnPlainTcp() throws Exception {
    run("mount far:564 /n/far; mount /run/near /n/near");
    assertThat(run("adduser --dp9ik -m /n/far -f absent bob")).contains("sends the password");
    assertThat(run("adduser --dp9ik -m /n/near -f absent bob")).contains("absent");
    assertThat(run("adduser --dp9ik --address /run/near -f absent bob")).contains("absent");
  }

  @Test
  void theVersionIsTheBundles() throws Exception {
    assertThat(run("version")).isEqualTo("ninep 9.8.7\n");
  }

  @Test
  void aFailureIsAnExitStatus() throws Exception {
    assertThat(run("unmount /x && ns")).isEqualTo("unmount: /x: not mounted\n");
  }

  @Test
  void aMountHidesAnotherUntilItIsUnmounted() throws Exception {
    run("mount --user bob tcp!far!1 registry /mnt//registry/; regquery a b");
    assertThat(run("ns")).endsWith("mount --user bob tcp!far!1 registry /mnt/registry\n");
    run("unmount /mnt/registry; regquery a b");
    assertThat(server.dialled).containsExactly("tcp!far!1 bob", "tcp!far!1 bob");
    assertThat(server.log).hasSize(2);
  }

  @Test
  void aMountThatFailsChangesNothing() throws Exception {
    String before = run("ns");
    assertThat(run("mount local nothing /x")).startsWith("mount: local nothing: ");
    assertThat(run("ns")).isEqualTo(before);
  }

  @Test
  void eachSessionHasItsOwnMounts() throws Exception {
    run("mount local net /x");
    gogo.createSession(InputStream.nullInputStream(), screen, screen).execute("ns");
    assertThat(screen.toString(UTF_8)).contains("/net").doesNotContain("/x");
  }

  @Test
  void aServiceIsHeldUntilTheShellStops() throws Exception {
    run("register a kind printer; register b lease 30");
    assertThat(server.clients).map(Client::isOpen).containsExactly(true, false);
    shell.close();
    assertThat(server.clients).noneMatch(Client::isOpen);
  }

  @Test
  void gogosHelpHasAMethodForEachCommand() {
    assertThat(List.of(GogoHelp.class.getMethods()))
        .map(method -> method.getName().replaceFirst("^get", ""))
        .containsExactlyInAnyOrderElementsOf(Commands.IN_SHELL);
  }
}
