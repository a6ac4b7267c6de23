package org.ninep.gogo.internal.syntax;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.ninep.gogo.internal.syntax.Syntax.OptionGroup;

/** The page ninep(1), in the macros of man(7). */
public final class ManualPage {
  private final StringBuilder roff = new StringBuilder();

  private ManualPage() {}

  /** Returns the page for the server's flags and the commands. */
  public static String of(String version, Syntax server, List<Syntax> commands) {
    ManualPage page = new ManualPage();
    page.roff.append(".TH NINEP 1 \"\" \"ninep " + version + "\" \"User Commands\"\n.nh\n.ad l\n");
    page.heading(".SH", "NAME");
    page.roff.append("ninep \\- a plumber, a service registry and a name server, over 9P\n");
    page.heading(".SH", "SYNOPSIS");
    page.roff.append(".B ninep\n[OPTION]...\n.br\n.B ninep\nCOMMAND [OPTION]... [ARGUMENT]...\n");
    page.heading(".SH", "DESCRIPTION");
    page.paragraph("With no command, ninep runs the server.");
    page.describe(server);
    page.heading(".SH", "COMMANDS");
    page.paragraph(
        "A command works on the running server, or on the one at --address. Options come before"
            + " the other arguments. After --, no word is taken for an option or split at =."
            + " Each command prints its help for -h or --help.");
    Set<OptionGroup> groups = new LinkedHashSet<>(server.groups());
    for (Syntax command : commands) {
      page.heading(".SS", command.name());
      command.synopses().forEach(s -> page.roff.append(".B ninep " + escape(s) + "\n.br\n"));
      page.describe(command);
      for (OptionGroup group : command.groups()) {
        page.paragraph("Also the options under " + group.title().toUpperCase(Locale.ROOT) + ".");
        groups.add(group);
      }
    }
    for (OptionGroup group : groups) {
      page.heading(".SH", group.title().toUpperCase(Locale.ROOT));
      group.options().forEach(page::item);
    }
    page.heading(".SH", "ENVIRONMENT");
    page.item("NAMESPACE", "The folder of the server's sockets, unless --namespace names one.");
    page.item("JAVA_HOME", "The Java to run, in place of the one on the PATH.");
    page.item("JAVA_OPTS", "More options for the server's Java.");
    page.heading(".SH", "EXIT STATUS");
    page.paragraph(
        "A command gives 0 for success, 1 for a failure, and 2 for a command line that makes no"
            + " sense. regrun gives the status of its program.");
    return page.roff.toString();
  }

  private void describe(Syntax syntax) {
    paragraph(syntax.summary());
    syntax.paragraphs().forEach(this::paragraph);
    syntax.ownParameters().forEach(this::item);
    for (Syntax verb : syntax.verbs()) {
      item(verb.name(), verb.summary());
      roff.append(".RS\n");
      verb.ownParameters().forEach(this::item);
      roff.append(".RE\n");
    }
  }

  private void heading(String macro, String title) {
    roff.append(macro).append(' ').append(escape(title)).append('\n');
  }

  private void paragraph(String text) {
    roff.append(".PP\n").append(escape(text)).append('\n');
  }

  private void item(Parameter parameter) {
    item(HelpText.heading(parameter), parameter.description());
  }

  private void item(String tag, String text) {
    roff.append(".TP\n.B ").append(escape(tag)).append('\n').append(escape(text)).append('\n');
  }

  private static String escape(String text) {
    String safe =
        text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq").replace("\"", "\\(dq");
    return safe.startsWith(".") ? "\\&" + safe : safe;
  }
}
