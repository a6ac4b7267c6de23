package org.ninep.launch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.launch.framework.Eventually.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.plumber.Message;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Fid;

/** The files of {@code share/recipes}, in real tmux, Vim, Neovim, Emacs and xdg-open. */
@EnabledIfSystemProperty(named = "desktop", matches = "true")
class RecipesIT {
  private static final Path RECIPES = Path.of("src/home/share/recipes").toAbsolutePath();

  /** Anything that ran part of this would make the file {@code ran}. It is wider than the pane. */
  private static final String LINE =
      "-n 'a' \"b\" $(touch ran) `touch ran` #(touch ran) #{pid} \\ %s !x 日本 e\u0301 😀 @here.c:3 ;";

  private static final String CLICK =
      Integer.toString(LINE.codePointCount(0, LINE.indexOf("here")));

  @TempDir Path home;
  private Path work;
  private Product product;
  private Client client;
  private Fid port;
  private boolean tmuxRuns;

  @BeforeEach
  void start() throws Exception {
    work = Files.createDirectory(home.toRealPath().resolve("é '$(touch ran)' #{pid}"));
    Files.writeString(work.resolve("text"), "first\n" + LINE + "\nlast\n");
    Files.writeString(
        home.resolve("rules"),
        """
        data matches 'refuse.*'
        plumb to unread

        data contains 'ticket-[0-9]+'
        plumb to caught

        src matches 'tmux|vim|emacs'
        wdir matches '.*touch ran.*'
        plumb to caught

        data matches 'mine:.*'
        plumb to caught

        data matches 'back:.*'
        plumb start xdg-open $data

        include basic
        """);
    product = new Product(home);
    product.launch(desktop(product.ninep("--headless", "--no-dns", "-p", "rules")));
    eventually(() -> assertThat(product.log()).contains("ninep: ready"));
    client = product.connect();
    port = client.attach(Product.OWNER, "").open("plumb/caught", OpenMode.OREAD);
  }

  @AfterEach
  void nothingWasRun() throws Exception {
    try (Product server = product;
        Client connection = client) {
      if (tmuxRuns) {
        tmux("kill-server");
      }
    }
    assertThat(work.resolve("ran")).doesNotExist();
    assertThat(home.resolve("ran")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"vi", "emacs"})
  void tmuxSendsTheWholeWrappedLineOrTheSelection(String keys) throws Exception {
    inTmux("tail", "-f", "text");
    tmux("set-option", "-g", "mode-keys", keys);
    tmux("copy-mode", "-t", "pane");
    copyMode("search-backward", "here");
    String cursor = tmux("display-message", "-p", "-t", "pane", "#{copy_cursor_x}");
    type("O");
    expectLine("tmux");
    assertThat(tmux("display-message", "-p", "-t", "pane", "#{copy_cursor_x}")).isEqualTo(cursor);

    copyMode("start-of-line");
    type("O");
    Message atStart = next();
    assertThat(atStart.text()).isEqualTo(LINE);
    assertThat(atStart.attribute("click")).contains("0");

    copyMode("begin-selection");
    copyMode("end-of-line");
    type("O");
    expectSelection(LINE);
    assertThat(tmux("list-buffers")).isEmpty();
  }

  @Test
  void tmuxSendsWhatIsUnderAProgramsOwnCursorAndShowsARefusalAsText() throws Exception {
    Files.writeString(work.resolve("text"), "last\nrefuse #(touch ran)");
    inTmux("tail", "-f", "text");
    type("C-b", "O");
    expectOnScreen("plumb: ");
    assertThat(tmux("display-message", "-p", "-t", "pane", "#{pane_mode}")).isBlank();
    Files.writeString(work.resolve("text"), "\nsee a.c", StandardOpenOption.APPEND);
    eventually(() -> assertThat(tmux("capture-pane", "-p", "-t", "pane")).contains("see a.c"));
    type("C-b", "O");
    assertThat(next().text()).isEqualTo("see a.c");
  }

  @ParameterizedTest
  @ValueSource(strings = {"vim", "nvim"})
  void vimSendsTheLineOrTheSelectionAndKeepsItsRegisters(String vim) throws Exception {
    inTmux(vim, "--clean", "-n", "-S", RECIPES + "/ninep.vim", "text");
    type("yy", "/here", "Enter", "\\p");
    expectLine("vim");
    type("0vj$h", "\\p");
    expectSelection(LINE + "\nlast");
    type(":echo 'kept' @\"[:4] @0[:4]", "Enter");
    expectOnScreen("kept first first");
    type("orefuse", "Escape");
    expectOnScreen("refuse");
    type("\\p");
    expectOnScreen("unread");
  }

  @Test
  void emacsSendsTheLineOrTheRegion() throws Exception {
    inTmux("emacs", "-nw", "-Q", "-l", RECIPES + "/ninep-plumb.el", "text");
    type("C-s", "here", "Enter", "M-b", "C-c", "p");
    expectLine("emacs");
    type("C-a", "C-Space", "M->", "C-c", "p");
    expectSelection(LINE + "\nlast\n");
    type("refuse", "C-c", "p");
    expectOnScreen("unread");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tmux", "vim", "emacs"})
  void aCursorOnNothingThatARuleTakesPlumbsItsLine(String program) throws Exception {
    work = Files.createDirectory(home.toRealPath().resolve("plain"));
    Files.writeString(work.resolve("text"), "see ticket-7 at last");
    switch (program) {
      case "tmux" -> {
        inTmux("tail", "-f", "text");
        type("C-b", "O");
      }
      case "vim" -> {
        inTmux("vim", "--clean", "-n", "-S", RECIPES + "/ninep.vim", "text");
        type("\\p");
      }
      default -> {
        inTmux("emacs", "-nw", "-Q", "-l", RECIPES + "/ninep-plumb.el", "text");
        type("C-c", "p");
      }
    }
    expectSelection("ticket-7");
  }

  @Test
  void theDesktopOpensThroughThePlumberAndNeverInALoop() throws Exception {
    Path applications = Files.createDirectories(home.resolve(".local/share/applications"));
    Path opened = Files.createFile(home.resolve("opened"));
    Files.writeString(home.resolve("old"), "printf '%s\\n' \"$1\" >>" + opened + "\n");
    Files.writeString(
        applications.resolve("old.desktop"),
        "[Desktop Entry]\nType=Application\nName=Old\nExec=sh " + home + "/old %u\n");
    Files.copy(RECIPES.resolve("ninep-open.desktop"), applications.resolve("ninep-open.desktop"));
    Path earlier = Files.createDirectories(home.resolve(".config/ninep/opener"));
    String types =
        " x-scheme-handler/mine x-scheme-handler/back x-scheme-handler/no application/pdf";
    run(("xdg-mime default old.desktop" + types).split(" "));
    Files.copy(home.resolve(".config/mimeapps.list"), earlier.resolve("mimeapps.list"));
    run(("xdg-mime default ninep-open.desktop" + types).split(" "));

    run("xdg-open", "mine:" + LINE);
    assertThat(next().text()).isEqualTo("mine:" + LINE);

    // A rule hands these two back to the desktop, and none takes the third.
    Path paper = Files.writeString(work.resolve("-a paper.pdf"), "%PDF-1.4\n");
    List<String> expected = new ArrayList<>();
    for (String target : List.of("back:a?b='c'&d", paper.toString(), "no:$(touch%20ran)")) {
      run("xdg-open", target);
      expected.add(target);
      eventually(() -> assertThat(Files.readAllLines(opened)).isEqualTo(expected));
    }
    product.close();
    run("xdg-open", "mine:nobody");
    expected.add("mine:nobody");
    eventually(() -> assertThat(Files.readAllLines(opened)).isEqualTo(expected));
  }

  /** Runs a program in a pane. An outer tmux is the terminal, so that keys reach the bindings. */
  private void inTmux(String... program) throws Exception {
    List<String> start = new ArrayList<>(List.of("-f", RECIPES + "/ninep.tmux.conf"));
    start.addAll(List.of("new-session", "-d", "-s", "pane", "-x", "60", "-y", "11"));
    start.addAll(List.of(program));
    tmux(start.toArray(String[]::new));
    tmuxRuns = true;
    tmux(
        ("new-session -d -s terminal -x 60 -y 12 env -u TMUX tmux -u -S %s attach -t pane")
            .formatted(home.resolve("tmux"))
            .split(" "));
    expectOnScreen("last");
  }

  private void type(String... keys) throws Exception {
    for (String key : keys) {
      tmux("send-keys", "-t", "terminal", key);
    }
  }

  private void copyMode(String... command) throws Exception {
    List<String> words = new ArrayList<>(List.of("send-keys", "-t", "pane", "-X"));
    words.addAll(List.of(command));
    tmux(words.toArray(String[]::new));
  }

  private void expectOnScreen(String text) throws Exception {
    eventually(() -> assertThat(tmux("capture-pane", "-p", "-t", "terminal")).contains(text));
  }

  private void expectLine(String source) throws Exception {
    assertThat(next())
        .isEqualTo(
            Message.of(LINE)
                .withSrc(source)
                .withDst("caught")
                .withWdir(work.toString())
                .withAttribute("click", CLICK));
  }

  private void expectSelection(String text) throws Exception {
    Message message = next();
    assertThat(message.text()).isEqualTo(text);
    assertThat(message.attributes()).isEmpty();
  }

  private Message next() throws IOException {
    return Message.unpack(port.startRead(0, 8192).await(Duration.ofMinutes(1)));
  }

  private String tmux(String... words) throws Exception {
    List<String> command = new ArrayList<>(List.of("tmux", "-u", "-S", home + "/tmux"));
    command.addAll(List.of(words));
    return run(command.toArray(String[]::new));
  }

  private String run(String... command) throws Exception {
    Path output = Files.createTempFile(home, "output", "");
    ProcessBuilder builder = desktop(product.builder(List.of(command))).directory(work.toFile());
    Process process = builder.redirectErrorStream(true).redirectOutput(output.toFile()).start();
    try {
      assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
      assertThat(process.exitValue()).as(Files.readString(output, UTF_8)).isZero();
      return Files.readString(output, UTF_8);
    } finally {
      process.destroyForcibly();
    }
  }

  /** Gives a process the recipes, and nothing of the desktop that the tests may be run on. */
  private static ProcessBuilder desktop(ProcessBuilder builder) {
    Map<String, String> environment = builder.environment();
    environment
        .keySet()
        .retainAll(List.of("PATH", "HOME", "NAMESPACE", "XDG_CACHE_HOME", "JAVA_HOME"));
    environment.merge("PATH", Product.HOME + "/bin:" + RECIPES, (old, ours) -> ours + ":" + old);
    environment.put("LANG", "C.UTF-8");
    environment.put("SHELL", "/bin/sh");
    environment.put("DBUS_SESSION_BUS_ADDRESS", "disabled:");
    // xdg-open looks at the default applications only if there seems to be a display.
    environment.put("WAYLAND_DISPLAY", "none");
    environment.put("BROWSER", "false");
    return builder;
  }
}
