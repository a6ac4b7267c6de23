package org.ninep.plumber.internal.parser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.plumber.Message;
import org.ninep.plumber.internal.Fixture;

class BuiltInRulesTest {
  private Fixture plumber;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    plumber = new Fixture(folder, Fixture.limits());
    for (String name :
        List.of(
            "src/a.c", "m@v1+x/b~.go", "two words.py", "-rf.png", "a.pdf", "a.gift", "a.docx")) {
      plumber.save(name, "");
    }
    Files.createFile(Path.of(URI.create(folder.toUri() + "%E6%97%A5%F0%9F%99%82.rs")));
  }

  @AfterEach
  void stop() {
    plumber.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "src/a.c||edit|src/a.c|",
        "src/a.c:12||edit|src/a.c|12",
        "src/a.c:12:|2|edit|src/a.c|12",
        "src/a.c:12:5:|12|edit|src/a.c|12-#0+#5-#1",
        "src/a.c:12:5: error: expected ';'||edit|src/a.c|12-#0+#5-#1",
        "src/a.c:12: error: cannot find symbol||edit|src/a.c|12",
        "src/a.c:12:int|3|edit|src/a.c|12",
        "src/a.c:/main/||edit|src/a.c|/main/",
        "src/a.c:#5,#9||edit|src/a.c|#5,#9",
        "./m@v1+x/b~.go:3:1:|0|edit|m@v1+x/b~.go|3-#0+#1-#1",
        "m@v1+x/b~.go:3 +0x1d||edit|m@v1+x/b~.go|3",
        "--> 日🙂.rs:4:9||edit|日🙂.rs|4-#0+#9-#1",
        "(日🙂.rs:4)|2|edit|日🙂.rs|4",
        "src/a.c(7,2):|9|edit|src/a.c|7-#0+#2-#1",
        "src/a.c:7:2 - error TS2322: no||edit|src/a.c|7-#0+#2-#1",
        "File \"two words.py\", line 8, in <module>||edit|two words.py|8",
        "\"src/a.c\",|3|edit|src/a.c|",
        "src/a.c.|3|edit|src/a.c|",
        "two words.py||edit|two words.py|",
        "two words.py:2||edit|two words.py|2",
        "src||edit|src|",
        "-rf.png||image|-rf.png|",
        "[a.pdf]|2|postscript|a.pdf|",
        "a.docx||openoffice|a.docx|",
        "a.gift|1|edit|a.gift|"
      })
  void filesGoToTheirPortWithAnAddress(
      String data, Integer click, String port, String file, String addr) throws IOException {
    Message message = plumber.message(data);
    Message routed =
        plumber.route(click == null ? message : message.withAttribute("click", click.toString()));
    Message expected = plumber.message(plumber.folder + "/" + file).withDst(port);
    assertThat(routed).isEqualTo(addr == null ? expected : expected.withAttribute("addr", addr));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "https://example.com/a?b=1&c=%20#d|https://example.com/a?b=1&c=%20#d",
        "(https://example.com/Plan_(9)).|https://example.com/Plan_(9)",
        "<http://[::1]:8080/é>,|http://[::1]:8080/é",
        "[a](https://example.com)|https://example.com",
        "mailto:alice@example.com.|mailto:alice@example.com"
      })
  void aUrlIsCutOutOfItsSentenceAndOpened(String data, String url) throws IOException {
    plumber.send(plumber.message(data).withAttribute("click", "9"));
    assertThat(plumber.started).containsExactly(List.of("xdg-open", url));
  }

  @Test
  void aWordThatNamesNothingIsRefusedSoThatAcmeSearchesForIt() {
    assertThatThrownBy(() -> plumber.send(plumber.message("word").withAttribute("click", "1")))
        .hasMessage("no matching plumb rule for \"word\"");
  }

  @Test
  void aFileNameNeverBecomesAnOption() throws IOException {
    plumber.send(plumber.message("-rf.png"));
    assertThat(plumber.started).containsExactly(List.of("xdg-open", plumber.folder + "/-rf.png"));
    plumber.files = (path, directory) -> true;
    assertThatThrownBy(() -> plumber.send(Message.of("-rf.png").withWdir(".")))
        .hasMessageContaining("no matching");
  }

  @Test
  void anEditorThatIsNamedIsStartedAsAClient() throws IOException {
    plumber.rules("editor=acme\ninclude basic\n");
    plumber.send(plumber.message("src/a.c:3"));
    assertThat(plumber.started).containsExactly(List.of("acme"));
    assertThat(plumber.exchange.port("edit").status().held()).isOne();
  }

  @Test
  void onMacOsFilesAreOpenedWithOpen() {
    Library mac = new Library(plumber.folder, plumber.folder, null, true);
    assertThat(new String(mac.defaults(Map.of()), UTF_8))
        .contains("plumb start open $file", "plumb start open $data")
        .doesNotContain("xdg-open");
  }
}
