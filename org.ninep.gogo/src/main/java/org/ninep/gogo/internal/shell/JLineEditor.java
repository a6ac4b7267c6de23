package org.ninep.gogo.internal.shell;

import static java.util.Objects.requireNonNull;

import java.io.IOError;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.apache.felix.service.command.CommandSession;
import org.jline.builtins.Completers.CompletionData;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.Terminal.Signal;
import org.jline.terminal.Terminal.SignalHandler;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.command.Commands;
import org.ninep.gogo.internal.io.InputLimits;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;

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
  public @Nullable String readLine(String prompt, boolean secret) throws IOException {
    if (isDumb()) {
      return readPlainLine();
    }
    // JLine's own streams never report Ctrl-D, and the shell's reader would parse the line.
    LineReader reader =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .option(LineReader.Option.INSERT_TAB, true)
            .variable(LineReader.DISABLE_COMPLETION, true)
            .build();
    try {
      return reader.readLine(prompt.replace("%", "%%"), secret ? Character.valueOf('\0') : null);
    } catch (EndOfFileException e) {
      return null;
    } catch (UserInterruptException | IOError e) {
      throw new InterruptedIOException();
    }
  }

  /** Takes nothing beyond the line, since the rest may be the shell's next commands. */
  private @Nullable String readPlainLine() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int c = terminal.reader().read(); c != '\n'; c = terminal.reader().read()) {
      if (c < 0) {
        return line.isEmpty() ? null : line.toString();
      }
      InputLimits.checkLine(line.length());
      line.append((char) c);
    }
    return line.toString().replaceFirst("\r$", "");
  }

  @Override
  public Runnable trapInterrupt(BooleanSupplier handler) {
    AtomicReference<SignalHandler> usual = new AtomicReference<>(signal -> {});
    usual.set(
        terminal.handle(
            Signal.INT,
            signal -> {
              if (!handler.getAsBoolean()) {
                requireNonNull(usual.get()).handle(signal);
              }
            }));
    return () -> terminal.handle(Signal.INT, usual.get());
  }

  @Override
  public void endLine() {
    terminal.writer().println();
    terminal.flush();
  }

  @Override
  public void install() {
    Map<String, List<CompletionData>> completions = completions();
    if (session.get(".reader") instanceof LineReader reader
        && completions != null
        && !completions.containsKey(key(Commands.IN_SHELL.get(0)))) {
      // Otherwise the !564 of a dial string is replaced by line 564 of the history.
      reader.setOpt(LineReader.Option.DISABLE_EVENT_EXPANSION);
      Commands.IN_SHELL.forEach(name -> completions.put(key(name), new Choices(name)));
    }
  }

  @Override
  public void uninstall() {
    Map<String, List<CompletionData>> completions = completions();
    if (completions != null) {
      Commands.IN_SHELL.forEach(name -> completions.remove(key(name)));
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
        Syntax syntax = Commands.syntax(command);
        made.add(new CompletionData(null, syntax.summary(), null, null));
        made.add(new CompletionData(null, null, key(ShellCommands.COMPLETE), null));
        for (Option option : syntax.allOptions()) {
          made.add(new CompletionData(option.names(), option.description(), null, null));
        }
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
