package org.ninep.launch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One {@code console} block of the manual. A command begins with {@code $}, and goes on after a
 * final backslash or through a here-document. In the output, {@code ...} stands for anything.
 */
record ConsoleExample(String place, List<String> commands, String output) {
  private static final Pattern HERE = Pattern.compile("<<\\s*['\"]?(\\w+)");

  static List<ConsoleExample> on(Path page) {
    try {
      List<String> lines = Files.readAllLines(page);
      List<ConsoleExample> examples = new ArrayList<>();
      for (int i = 0; i < lines.size(); i++) {
        if (lines.get(i).equals("```console")) {
          List<String> rest = lines.subList(i + 1, lines.size());
          examples.add(
              parse(page.getFileName() + ":" + (i + 1), rest.subList(0, rest.indexOf("```"))));
        }
      }
      return examples;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ConsoleExample parse(String place, List<String> lines) {
    List<String> commands = new ArrayList<>();
    StringBuilder output = new StringBuilder();
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).startsWith("$ ")) {
        String command = lines.get(i).substring(2);
        String end =
            HERE.matcher(command)
                .results()
                .map(here -> "\n" + here.group(1))
                .findFirst()
                .orElse("");
        while (command.endsWith("\\") || !command.endsWith(end)) {
          command += "\n" + lines.get(++i).replaceFirst("^>( |$)", "");
        }
        commands.add(command);
      } else {
        output.append(lines.get(i)).append('\n');
      }
    }
    return new ConsoleExample(place, commands, output.toString());
  }

  boolean shows(String printed) {
    String pattern =
        normal(output).lines().map(ConsoleExample::pattern).collect(Collectors.joining());
    return normal(printed).matches(pattern);
  }

  private static String pattern(String line) {
    if (line.strip().equals("...")) {
      return "(?:.*\n)*?";
    }
    return Stream.of(line.split("\\.\\.\\.", -1))
        .map(Pattern::quote)
        .collect(Collectors.joining(".*", "", "\n"));
  }

  /** The user's name is changed on both sides, since it may also be an ordinary word. */
  private static String normal(String text) {
    return text.replaceAll("\\b\\Q" + Product.OWNER.user() + "\\E\\b", "alice")
        .lines()
        .map(line -> line.stripTrailing() + "\n")
        .collect(Collectors.joining());
  }
}
