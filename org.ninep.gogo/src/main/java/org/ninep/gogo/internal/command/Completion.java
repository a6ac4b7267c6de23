package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.MountTable;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Parameter;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;

/**
 * What could stand at the end of a half-typed command.
 *
 * @param words the choices, other than the host's files
 * @param files whether one of the host's files could
 */
public record Completion(List<String> words, boolean files) {
  private static final Completion NONE = new Completion(List.of(), false);
  private static final long SECONDS = 2;

  /**
   * Completes an argument. It may read from the servers in the mount table, but never dials an
   * address that is still being typed, or asks for a password. A server that fails or is slow gives
   * no choices.
   *
   * @param typed the command's name, its arguments so far, and what has been typed of the next
   */
  public static Completion of(Invocation call, List<String> typed) {
    FutureTask<Completion> search = new FutureTask<>(() -> search(call, typed));
    Threads.start("complete", search);
    try (call) {
      return search.get(SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      return NONE;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return NONE;
    } finally {
      search.cancel(true);
    }
  }

  private static Completion search(Invocation call, List<String> typed) throws IOException {
    Subcommand command = typed.size() < 2 ? null : Commands.find(typed.get(0));
    if (command == null) {
      return NONE;
    }
    LineParser line = new LineParser(command.syntax());
    for (String word : typed.subList(1, typed.size() - 1)) {
      line.accept(word);
    }
    String start = typed.get(typed.size() - 1);
    Parameter next = line.expected();
    String label = next == null ? "" : next.label();
    if (next != null && (next.namesFile() || label.equals("COMMAND"))) {
      return new Completion(List.of(), true);
    } else if (line.partial().has(ServerOptions.ADDRESS)) {
      return NONE;
    }
    ServerOptions.applyNamespace(call, line.partial());
    Collection<String> words =
        label.equals("MNTPT")
            ? call.mounts().entries().stream().map(MountTable.Entry::path).toList()
            : command.complete(call, line, start);
    return new Completion(
        words.stream()
            .filter(word -> word.startsWith(start) && Printable.escape(word).equals(word))
            .distinct()
            .sorted()
            .toList(),
        false);
  }
}
