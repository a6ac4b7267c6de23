package org.ninep.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
  void aFileMeansTheSameHoweverItWasSaved(String charset) throws IOException {
    String text = "net = /réseau\n# a note \\\nlisten = a, \\\n  b\n\nmax.fids\u00a0=\u00a032";
    for (String ending : List.of("\n", "\r\n", " \t\r\n", "\r", "\u00a0\n")) {
      String saved = (charset.equals("UTF-8") ? "\ufeff" : "") + text.replace("\n", ending);
      SettingsFile file = read(saved.getBytes(Charset.forName(charset)));
      assertThat(file.values())
          .isEqualTo(Map.of("net", "/réseau", "listen", "a, b", "max.fids", "32"));
      assertThat(file.place("max.fids")).endsWith("x.cfg:6");
      assertThat(file.warnings()).isEmpty();
    }
  }

  @Test
  void fileInstallsOtherNotationsStillWork() throws IOException {
    assertThat(read("a = ${known}/x\nb = ${a}y\nc = ${unset:-z}").values())
        .isEqualTo(Map.of("a", "k/x", "b", "k/xy", "c", "z"));
    assertThat(read("a = I\"5\"\nb = [\"x\", \"y\"]").values())
        .containsEntry("a", 5)
        .containsEntry("b", new String[] {"x", "y"});
    assertThat(
            read("<!DOCTYPE properties SYSTEM 'http://java.sun.com/dtd/properties.dtd'>"
                    + "<properties><entry key='a'>${known}</entry></properties>")
                .values())
        .isEqualTo(Map.of("a", "k"));
  }

  @Test
  void whatWouldBeLostSilentlyIsAWarning() throws IOException {
    assertThat(read("a = 1\na = 2\nb = ${PATH}\nc = ${unset:-z}").warnings())
        .map(line -> line.substring(line.indexOf("x.cfg")))
        .containsExactly(
            "x.cfg:2: a is set again, so line 1 is ignored",
            "x.cfg:3: ${PATH} has no value; did you mean ${env:PATH}?");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "max.fids = many|max.fids must be a whole number in plain digits, not \"many\"",
        "max.fids = 4 # few|max.fids must be a whole number in plain digits, not \"4 # few\"",
        "max.fids =|max.fids must be a whole number in plain digits, not \"\"",
        "max.fids = 9999999999|max.fids must be a whole number up to 2147483647, not \"9999999999\"",
        "post = yes|post must be true or false, not \"yes\"",
        "users = C:\\users|\\u needs four hex digits; write a backslash as \\\\"
      })
  void aBadValueIsNamedWithItsLine(String line, String problem) {
    assertThatThrownBy(() -> declared().check(read("# first\n" + line)))
        .hasMessageEndingWith("x.cfg:2: " + problem);
  }

  @Test
  void aKeyThatIsNotDeclaredGetsTheNearest() throws IOException {
    assertThat(declared().check(read("post = FALSE\nmax.fid = 1\nservice.ranking = 1")))
        .singleElement()
        .asString()
        .endsWith("x.cfg:2: \"max.fid\" is not a setting; did you mean max.fids?");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"\"a b\"|has quotes", "a # mine|a comment needs a line"})
  void textThatIsTakenAsWrittenButLooksOtherwiseIsAWarning(String value, String warning)
      throws IOException {
    assertThat(declared().check(read("post = true\nusers = " + value)))
        .singleElement()
        .asString()
        .contains("x.cfg:2: users ", warning);
  }

  @Test
  void anEndlessFileIsRefused() {
    assertThatThrownBy(() -> SettingsFile.read(Path.of("/dev/zero"), name -> null))
        .hasMessageContaining("max.cfg");
  }

  @ParameterizedTest
  @CsvSource({
    "org.ninep.listner.cfg, org.ninep.listener.cfg",
    "org.ninep.cs.cfg.txt, org.ninep.cs.cfg",
    "org.ninep.cs.properties, org.ninep.cs.cfg",
    "org.ninep.cs, org.ninep.cs.cfg",
    "Org.Ninep.CS.CFG, org.ninep.cs.cfg",
    "plumber.cfg, org.ninep.plumber.cfg",
    "org.ninep.zookeeper.cfg, org.ninep.registry.zookeeper.cfg",
    "org.ninep.server.cfg, org.ninep.listener.cfg",
    "org.ninep.cs.cfg, ''",
    "org.ninep.cs.cfg~, ''",
    "org.ninep.cs.cfg.bak, ''",
    "org.ninep.cs.jar, ''",
    "com.acme.desk.cfg, ''"
  })
  void aNameNearOneOfOursGetsAHint(String name, String meant) {
    assertThat(SettingsFolders.meant(name))
        .matches(hint -> meant.isEmpty() ? hint.isEmpty() : hint.contains(meant));
  }

  private DeclaredKeys declared() throws IOException {
    Path jar = folder.resolve("bundle.jar");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      zip.putNextEntry(new ZipEntry("OSGI-INF/metatype/Keys.xml"));
      zip.write(
          "<OCD><AD id='max.fids' type='Integer'/><AD id='post' type='Boolean'/><AD id='users' type='String'/></OCD>"
              .getBytes());
    }
    return DeclaredKeys.of(jar);
  }

  private SettingsFile read(String text) throws IOException {
    return read(text.getBytes());
  }

  private SettingsFile read(byte[] content) throws IOException {
    return SettingsFile.read(
        Files.write(folder.resolve("x.cfg"), content), Map.of("known", "k")::get);
  }
}
