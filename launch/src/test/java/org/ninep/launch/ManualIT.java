package org.ninep.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.launch.framework.Eventually.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Types each page's {@code console} examples, in order, at a fresh server. */
class ManualIT {
  private static final Path ROOT = Path.of("..");

  static Stream<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      List<Path> pages = docs.filter(file -> file.toString().endsWith(".md")).sorted().toList();
      return Stream.concat(
          Stream.of(ROOT.resolve("README.md"), ROOT.resolve("CONTRIBUTING.md")), pages.stream());
    }
  }

  static Stream<Path> pagesWithExamples() throws IOException {
    String only = System.getProperty("ninep.page", "");
    return pages()
        .filter(page -> page.toString().endsWith(only))
        .filter(page -> !ConsoleExample.on(page).isEmpty());
  }

  @ParameterizedTest
  @MethodSource("pagesWithExamples")
  void theExamplesPrintWhatThePageShows(Path page, @TempDir Path folder) throws Exception {
    try (Product product = new Product(folder.toRealPath()).start();
        Terminal terminal = new Terminal(product)) {
      for (ConsoleExample example : ConsoleExample.on(page)) {
        terminal.clear();
        for (String command : example.commands()) {
          terminal.type(command);
        }
        eventually(
            () -> {
              String printed = terminal.screen();
              assertThat(example.shows(printed))
                  .as(
                      "%s shows%n%s%nbut this was printed:%n%s",
                      example.place(), example.output(), printed)
                  .isTrue();
            });
      }
    }
  }

  @Test
  void anExampleIsComparedWholeButForItsDots() {
    ConsoleExample example = new ConsoleExample("here", List.of("x"), "a.c ...\n...\nend\n");
    assertThat(example.shows("a.c 12\nmore\nand more\nend\n")).isTrue();
    assertThat(example.shows("a.c 12\nend\n")).isTrue();
    assertThat(example.shows("abc 12\nend\n")).isFalse();
    assertThat(example.shows("a.c 12\nend\nand more\n")).isFalse();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsSomewhere(Path page) throws IOException {
    for (String link : links(page)) {
      String[] parts = link.split("#", 2);
      Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
      assertThat(target).as("%s in %s", link, page).exists();
      if (parts.length == 2) {
        assertThat(anchors(target)).as("%s in %s", link, page).contains(parts[1]);
      }
    }
  }

  private static List<String> links(Path page) throws IOException {
    String prose = Files.readString(page).replaceAll("(?s)```.*?```|`[^`]*`", "");
    return Pattern.compile("]\\(([^):]+)\\)")
        .matcher(prose)
        .results()
        .map(link -> link.group(1))
        .toList();
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(
            line -> line.replaceAll("^#+ |[^\\w -]", "").toLowerCase(Locale.ROOT).replace(' ', '-'))
        .toList();
  }
}
