package org.ninep.gogo.internal.shell;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Function;
import org.apache.felix.service.command.Process;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.command.Commands;
import org.ninep.gogo.internal.command.Completion;
import org.ninep.gogo.internal.command.GogoHelp;
import org.ninep.gogo.internal.io.Console;
import org.ninep.gogo.internal.io.HeldServices;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.MountTable;
import org.ninep.protocol.client.Dialer;

/** Runs the commands for any number of Gogo sessions, each with a mount table of its own. */
final class GogoSessions implements AutoCloseable {
  private final Dialer dialer;
  private final String version;
  private final HeldServices held = new HeldServices();
  private final Set<Invocation> running = ConcurrentHashMap.newKeySet();
  private final Map<CommandSession, MountTable> tables =
      Collections.synchronizedMap(new WeakHashMap<>());

  GogoSessions(Dialer dialer, String version) {
    this.dialer = dialer;
    this.version = version;
  }

  /** Returns a command as Gogo calls it. */
  Function command(String name) {
    return new GogoCommand(name);
  }

  private final class GogoCommand implements Function, GogoHelp {
    private final String name;

    GogoCommand(String name) {
      this.name = name;
    }

    /** A failure is an exit status, since Gogo would print an exception's class. */
    @Override
    public @Nullable Object execute(CommandSession session, List<Object> arguments) {
      Process process = Process.Utils.current();
      ShellConsole console = new ShellConsole(session, process);
      Invocation call = invocation(name, session, console);
      List<String> words = new ArrayList<>();
      if (!flatten(arguments, words)) {
        call.warn("an argument is a variable that is not set; put '' round a word with $");
        process.error(2);
        return null;
      }
      running.add(call);
      try {
        process.error(console.run(() -> Commands.run(call, words)));
      } finally {
        running.remove(call);
      }
      return null;
    }
  }

  /** A pattern such as {@code *.c} arrives as a list. Returns false if anything is null. */
  private static boolean flatten(Collection<?> arguments, List<String> words) {
    for (Object argument : arguments) {
      if (argument == null || (argument instanceof Collection<?> list && !flatten(list, words))) {
        return false;
      } else if (!(argument instanceof Collection)) {
        words.add(argument.toString());
      }
    }
    return true;
  }

  private Invocation invocation(String name, CommandSession session, Console console) {
    return new Invocation(name, console, dialer, table(session), held, version);
  }

  private MountTable table(CommandSession session) {
    return tables.computeIfAbsent(session, key -> new MountTable());
  }

  /** Readies a session, if it has a line editor. */
  void greet(CommandSession session) {
    LineEditor editor = LineEditor.of(session);
    if (editor != null) {
      table(session);
      editor.install();
    }
  }

  /** Returns the choices for the word at the cursor; none if a server fails or is slow. */
  Object complete(CommandSession session) throws Exception {
    LineEditor editor = LineEditor.of(session);
    List<String> typed = editor == null ? List.of() : editor.typed();
    if (editor == null || typed.size() < 2) {
      return List.of();
    }
    List<String> words = new ArrayList<>(typed);
    words.set(0, typed.get(0).substring(typed.get(0).indexOf(':') + 1));
    Console console = new ShellConsole(session, Process.Utils.current());
    Completion found = Completion.of(invocation(words.get(0), session, console), words);
    return found.files() ? session.execute("gogo:__files") : editor.candidates(found.words());
  }

  /** Ends the commands that are running, and lets go of the services that were held. */
  @Override
  public void close() {
    running.forEach(Invocation::close);
    held.close();
    synchronized (tables) {
      for (CommandSession session : tables.keySet()) {
        LineEditor editor = LineEditor.of(session);
        if (editor != null) {
          editor.uninstall();
        }
      }
      tables.clear();
    }
  }
}
