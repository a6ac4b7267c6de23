package org.ninep.gogo.internal.syntax;

import java.util.ArrayList;
import java.util.List;

/** What {@code --help} prints. */
final class HelpText {
  private static final int WIDTH = 80;
  private static final int COLUMN = 26;

  private final StringBuilder text = new StringBuilder();

  private HelpText() {}

  static String of(String prefix, Syntax syntax) {
    HelpText help = new HelpText();
    String lead = "Usage: ";
    for (String synopsis : syntax.synopses()) {
      help.wrap(lead, prefix + synopsis, lead.length() + 4);
      lead = " ".repeat(lead.length());
    }
    help.wrap("", syntax.summary(), 0);
    syntax.paragraphs().forEach(paragraph -> help.section(paragraph, List.of()));
    List<Parameter> own = new ArrayList<>(syntax.ownParameters());
    own.add(Option.HELP);
    help.section("", own);
    syntax.verbs().forEach(v -> help.section(v.name() + ": " + v.summary(), v.ownParameters()));
    syntax.groups().forEach(group -> help.section(group.title() + ":", group.options()));
    return help.text.toString();
  }

  /** Returns a parameter as it heads its description: {@code -a, --address ADDRESS}. */
  static String heading(Parameter parameter) {
    return parameter instanceof Option option
        ? (String.join(", ", option.names()) + " " + option.label()).strip()
        : parameter.label();
  }

  private void section(String title, List<? extends Parameter> parameters) {
    text.append('\n');
    if (!title.isEmpty()) {
      wrap("", title, 0);
    }
    for (Parameter parameter : parameters) {
      String heading = "  " + heading(parameter) + "  ";
      wrap(
          heading + " ".repeat(Math.max(0, COLUMN - heading.length())),
          parameter.description(),
          COLUMN);
    }
  }

  private void wrap(String lead, String sentence, int indent) {
    StringBuilder line = new StringBuilder(lead);
    String gap = "";
    for (String word : sentence.split(" ", -1)) {
      if (!gap.isEmpty() && line.length() + word.length() >= WIDTH) {
        text.append(line).append('\n');
        line = new StringBuilder(" ".repeat(indent));
        gap = "";
      }
      line.append(gap).append(word);
      gap = " ";
    }
    text.append(line).append('\n');
  }
}
