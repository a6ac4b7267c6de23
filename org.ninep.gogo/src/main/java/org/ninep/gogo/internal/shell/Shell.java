package org.ninep.gogo.internal.shell;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Function;
import org.apache.felix.service.command.Process;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.command.Commands;
import org.ninep.gogo.internal.command.Completion;
import org.ninep.gogo.internal.io.Console;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.Holdings;
import org.ninep.gogo.internal.io.MountTable;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.support.Threads;

/** Runs the commands for any number of Gogo sessions, each with a mount table of its own. */
final class Shell implements AutoCloseable {
  private static final long COMPLETION_SECONDS = 2;

  private final Dialer dialer;
  private final Holdings holdings = new Holdings();
  private final Set<Context> running = ConcurrentHashMap.newKeySet();
  private final Map<CommandSession, MountTable> tables =
      Collections.synchronizedMap(new WeakHashMap<>());

  Shell(Dialer dialer) {
    this.dialer = dialer;
  }

  /** Returns a command as Gogo calls it. */
  Function command(String name) {
    return new Command(name);
  }

  private final class Command implements Function, Manual {
    private final String name;

    Command(String name) {
      this.name = name;
    }

    /** A failure is an exit status, since Gogo would print an exception's class. */
    @Override
    public @Nullable Object execute(CommandSession session, List<Object> arguments) {
      Process process = Process.Utils.current();
      ShellConsole console = new ShellConsole(session, process);
      Context context = context(name, session, console);
      List<String> words = new ArrayList<>();
      if (!flatten(arguments, words)) {
        context.warn("an argument is a variable that is not set; put '' round a word with $");
        process.error(2);
        return null;
      }
      running.add(context);
      try {
        process.error(console.run(() -> Commands.run(context, words)));
      } finally {
        running.remove(context);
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

  private Context context(String name, CommandSession session, Console console) {
    return new Context(name, console, dialer, table(session), holdings);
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
    String name = typed.get(0).substring(typed.get(0).indexOf(':') + 1);
    int last = typed.size() - 1;
    Context context = context(name, session, new ShellConsole(session, Process.Utils.current()));
    FutureTask<Completion> search =
        new FutureTask<>(
            () -> {
              try (context) {
                return Completion.of(context, typed.subList(1, last), typed.get(last));
              }
            });
    Threads.named("complete").newThread(search).start();
    try {
      Completion found = search.get(COMPLETION_SECONDS, TimeUnit.SECONDS);
      return found.files() ? session.execute("gogo:__files") : editor.candidates(found.words());
    } catch (ExecutionException | TimeoutException e) {
      return List.of();
    } finally {
      search.cancel(true);
    }
  }

  /** Ends the commands that are running, and lets go of the services that were held. */
  @Override
  public void close() {
    running.forEach(Context::close);
    holdings.close();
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
