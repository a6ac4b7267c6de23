package org.ninep.gogo.internal.shell;

import java.io.IOException;
import java.io.InputStream;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.felix.service.command.CommandSession;
import org.jline.builtins.Completers.CompletionData;
import org.jline.reader.Candidate;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.jline.terminal.Terminal;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.command.Commands;
import org.ninep.gogo.internal.command.Completion;
import org.ninep.gogo.internal.io.Console;
import org.ninep.protocol.support.Printable;

/** The only class that names JLine, which is optional. Gogo's JLine shell sets its variables. */
record JLineEditor(CommandSession session, Terminal terminal) implements LineEditor {
  static @Nullable LineEditor of(CommandSession session) {
    return session.get(".terminal") instanceof Terminal terminal
        ? new JLineEditor(session, terminal)
        : null;
  }

  @Override
  public boolean isDumb() {
    return terminal.getType().startsWith(Terminal.TYPE_DUMB);
  }

  @Override
  public InputStream input() {
    return new TypedLines(terminal.reader());
  }

  @Override
  public String askSecret(String prompt) throws IOException {
    boolean echo = terminal.echo(false);
    try {
      terminal.writer().print(Printable.escape(prompt));
      terminal.flush();
      String line = Console.readLine(input());
      return line == null ? "" : line;
    } finally {
      // JLine runs stty, and cannot wait for it on a thread that is interrupted.
      boolean interrupted = Thread.interrupted();
      terminal.echo(echo);
      terminal.writer().println();
      terminal.flush();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public void install() {
    Map<String, List<CompletionData>> completions = completions();
    if (session.get(".reader") instanceof LineReader reader
        && completions != null
        && !completions.containsKey(key(Commands.NAMES.get(0)))) {
      // Otherwise the !564 of a dial string is replaced by line 564 of the history.
      reader.setOpt(LineReader.Option.DISABLE_EVENT_EXPANSION);
      Commands.NAMES.forEach(name -> completions.put(key(name), new Choices(name)));
    }
  }

  @Override
  public void uninstall() {
    Map<String, List<CompletionData>> completions = completions();
    if (completions != null) {
      Commands.NAMES.forEach(name -> completions.remove(key(name)));
    }
  }

  private static String key(String command) {
    return ShellCommands.SCOPE + ":" + command;
  }

  @SuppressWarnings("unchecked")
  private @Nullable Map<String, List<CompletionData>> completions() {
    return (Map<String, List<CompletionData>>) session.get(".completions");
  }

  @Override
  public List<String> typed() {
    return session.get(".commandLine") instanceof ParsedLine line
        ? line.words().subList(0, line.wordIndex() + 1)
        : List.of();
  }

  @Override
  public List<Object> candidates(List<String> words) {
    List<Object> candidates = new ArrayList<>();
    for (String word : words) {
      candidates.add(new Candidate(word, word, null, null, null, null, !word.endsWith("/")));
    }
    return candidates;
  }

  /**
   * A command's completions, made at the first Tab, on the shell's thread, to keep start-up quick.
   */
  private static final class Choices extends AbstractList<CompletionData> {
    private final String command;
    private final List<CompletionData> made = new ArrayList<>();

    Choices(String command) {
      this.command = command;
    }

    private List<CompletionData> made() {
      if (made.isEmpty()) {
        made.add(new CompletionData(null, Commands.summary(command), null, null));
        made.add(new CompletionData(null, null, key(ShellCommands.COMPLETE), null));
        Completion.options(command)
            .forEach((name, text) -> made.add(new CompletionData(List.of(name), text, null, null)));
      }
      return made;
    }

    @Override
    public CompletionData get(int index) {
      return made().get(index);
    }

    @Override
    public int size() {
      return made().size();
    }
  }
}
