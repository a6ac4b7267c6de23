package org.ninep.plumber.internal.parser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.ninep.plumber.Message;
import org.ninep.plumber.internal.Fixture;
import org.ninep.protocol.NinepException;

/** Sends each line of {@code tool-output.txt} through the built-in rules. */
class ToolOutputTest {
  private static final String FILES =
      """
      lib/io.c|lib/io.h|Shop.cs|Makefile|CMakeLists.txt|parse.y|Main.hs|top.ml|top.nim|Tool.kt
      web/ui.js|web/look.scss|web/logo.png|web/index.html|web/(shop)/[item].js|main.tf|build.sh
      tool.py|shop_spec.rb|ci.yml|job.pl|index.php|notes (1)|configure|test|.gitignore|home/todo.txt
      old notes/run me|old notes/a plan.txt|day-1-notes.txt|Al's report (final), v2.pdf
      10:30 "x".log|include/shop/api.h|src/Solo.java|src/main/java/org/shop/Cart.java
      core/src/test/kotlin/org/shop/CartTest.kt|src/main/scala-3/org/shop/Till.scala
      src/my_shop/core.clj""";

  private static Fixture plumber;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    plumber = new Fixture(folder, Fixture.limits());
    for (String name : FILES.split("[|\n]")) {
      plumber.save(name, "");
    }
    plumber.save("bin/ld", "\177ELF\2\1");
    plumber.save("bin/ld.gold", "\177ELF\2\1");
    plumber.save("bin/wrap", "#!/bin/sh\n");
  }

  @AfterAll
  static void stop() {
    plumber.close();
  }

  static List<String> lines() throws IOException {
    try (InputStream in = ToolOutputTest.class.getResourceAsStream("tool-output.txt")) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.isEmpty() && !line.startsWith("#"))
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("lines")
  void aLineOpensThePlaceThatItNames(String line) throws IOException {
    String[] parts = line.replace("¤", plumber.folder.toString()).split("  ==>  ");
    String marked = parts[0].replace("\\e", "\033").replace("\\t", "\t");
    String text = marked.replaceAll("[▸▹]", "");
    int mark = Math.max(marked.indexOf('▸'), marked.indexOf('▹'));
    if (!marked.contains("▸")) {
      assertThat(destination(plumber.message(text))).as(line).isEqualTo(parts[1]);
      assertThat(destination(plumber.message(" \t\033[1;31m" + text + "\033[0m \r\n")))
          .as("dressed: %s", line)
          .isEqualTo(parts[1]);
    }
    if (mark >= 0) {
      String click = Integer.toString(marked.codePointCount(0, mark) + 1);
      assertThat(destination(plumber.message(text).withAttribute("click", click)))
          .as("clicked: %s", line)
          .isEqualTo(parts[1]);
    }
  }

  @Test
  void ofManyLinesTheFirstPlaceOrTheClickedOneIsOpened() throws IOException {
    String trace =
        "java.lang.IllegalStateException: no\n"
            + "\tat java.base/java.util.List.of(List.java:3)\n".repeat(20)
            + "\tat org.shop.Cart.add(Cart.java:5)\n\tat Solo.main(Solo.java:9)\n";
    assertThat(destination(plumber.message(trace))).endsWith("Cart.java @ 5");
    String click = Integer.toString(trace.indexOf("Solo.java"));
    assertThat(destination(plumber.message(trace).withAttribute("click", click)))
        .isEqualTo("edit src/Solo.java @ 9");
  }

  @Test
  void aProgramIsOpenedOnlyIfItIsAllThatIsNamed() throws IOException {
    assertThat(destination(plumber.message("bin/ld"))).isEqualTo("edit bin/ld");
  }

  @Test
  void aFrameIsFoundBelowThoseOfLibrariesInAProjectOfManyModules(@TempDir Path project)
      throws IOException {
    for (int i = 10; i < 50; i++) {
      Files.createDirectories(project.resolve("m" + i + "/src/main/java"));
      Files.createDirectories(project.resolve("m" + i + "/src/test/java"));
    }
    Path source = Files.createFile(project.resolve("m49/src/test/java/Own.java"));
    String trace =
        IntStream.range(0, 15)
                .mapToObj(i -> "\tat org.lib.C" + i + ".call(C" + i + ".java:3)\n")
                .collect(joining())
            + "\tat Own.main(Own.java:9)\n";
    assertThat(destination(plumber.message(trace).withWdir(project.toString())))
        .isEqualTo("edit " + source + " @ 9");
  }

  @Test
  void aClickFarIntoALongTextIsFoundAndALongUrlIsWhole() throws IOException {
    String text = "word ".repeat(19_000) + "tool.py:2 more";
    assertThat(destination(plumber.message(text).withAttribute("click", "95002")))
        .isEqualTo("edit tool.py @ 2");
    String url = "https://example.org/?" + "a=b&".repeat(5000) + "z";
    assertThat(destination(plumber.message(url))).isEqualTo("web " + url);
  }

  @Test
  void noTextCostsMoreThanAFixedNumberOfFileChecks() throws IOException {
    for (String unit : List.of("a.b ", "(a.b:1)", "p.C.m(C.java:1) ", "<a.h>", "[", "%41.c ")) {
      plumber.fileChecks.set(0);
      assertThat(destination(plumber.message(unit.repeat(90_000 / unit.length()))))
          .isEqualTo("refused");
      assertThat(plumber.fileChecks.get()).as(unit).isLessThanOrEqualTo(4096);
    }
  }

  @Test
  void anyJumbleOfSuchLinesIsOpenedOrRefused() throws IOException {
    List<String> lines = lines();
    Random random = new Random(7);
    for (int i = 0; i < 1500; i++) {
      ByteArrayOutputStream data = new ByteArrayOutputStream();
      for (int parts = 1 + random.nextInt(4); parts > 0; parts--) {
        byte[] line =
            lines.get(random.nextInt(lines.size())).replace("\\e", "\033").getBytes(UTF_8);
        int from = random.nextInt(line.length);
        data.write(line, from, random.nextInt(line.length - from));
        data.write(
            random.nextBoolean() ? random.nextInt(256) : " \n\033".charAt(random.nextInt(3)));
      }
      Message message = plumber.message("").withData(data.toByteArray());
      String click = Integer.toString(random.nextInt(-1, data.size() + 2));
      assertThat(destination(i % 2 == 0 ? message : message.withAttribute("click", click)))
          .matches("(?s)refused|(edit|web|image|postscript|man|sendmail) [^-].*");
    }
  }

  @Test
  void textFromStandardInputIsOpenedUnlessItIsForTheEditorToShow() throws IOException {
    Message piped = plumber.message("tool.py:3: no\n").withAttribute("action", "showdata");
    assertThat(plumber.route(piped).attr()).isEqualTo("addr=3");
    assertThat(plumber.route(piped.withDst("edit"))).isEqualTo(piped.withDst("edit"));
  }

  private static String destination(Message message) throws IOException {
    try {
      Message routed = plumber.route(message);
      assertThat(routed.attribute("click")).isEmpty();
      String data = routed.text();
      String prefix = plumber.folder + "/";
      return routed.dst()
          + " "
          + (data.startsWith(prefix) ? data.substring(prefix.length()) : data)
          + routed
              .attribute("addr")
              .map(a -> " @ " + a.replaceAll("-#0\\+#(\\d+)-#1", ":$1"))
              .orElse("");
    } catch (NinepException e) {
      assertThat(e).hasMessageStartingWith("no matching plumb rule");
      return "refused";
    }
  }
}
