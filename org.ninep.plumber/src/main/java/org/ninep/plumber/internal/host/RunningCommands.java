package org.ninep.plumber.internal.host;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Text;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Words;

/**
 * Starts the commands of rules, limits how many run at once, and warns of those that fail or loop.
 * Guarded by {@code this}.
 */
public final class RunningCommands {
  private static final long TMUX_SECONDS = 10;

  private final Starter starter;
  private final Consumer<String> warnings;
  private final LoopDetector loops;
  private int running;
  private long started;
  private long failed;

  /**
   * A command that was started.
   *
   * @param line the start of its words, safe to print
   */
  public record Started(String line, CompletableFuture<Integer> exit) {
    @Override
    public String toString() {
      int status = exit.getNow(0);
      return "started " + line + (status == 0 ? "" : ", which ended with status " + status);
    }
  }

  /** Takes a clock in nanoseconds. */
  public RunningCommands(Starter starter, LongSupplier clock, Consumer<String> warnings) {
    this.starter = starter;
    this.warnings = warnings;
    this.loops = new LoopDetector(clock, warnings);
  }

  /**
   * Starts a command, whose plumber is the one in {@code namespace}. It may block.
   *
   * @param rule the place of the rule set that asks
   * @return null if it needed tmux, and none is running
   */
  public @Nullable Started start(Launch launch, String rule, Path namespace, int limit)
      throws NinepException {
    List<String> arguments = new ArrayList<>();
    for (Text word : launch.words()) {
      String argument = word.toString();
      if (word.contains('\0') || !Text.of(argument).equals(word)) {
        throw cannotStart(launch, rule, word.excerpt() + " is not UTF-8 text");
      }
      arguments.add(argument);
    }
    boolean tmux = launch.mode() == Launch.Mode.TMUX;
    String line = shown(arguments);
    if (!tmux) {
      loops.starting(rule, arguments, line);
    }
    admit(limit);
    CompletableFuture<Integer> exit = CompletableFuture.completedFuture(0);
    try {
      exit = starter.start(arguments, environment(namespace, tmux), tmux);
    } catch (IOException e) {
      Throwable cause = e.getCause() != null ? e.getCause() : e;
      throw cannotStart(
          launch, rule, String.valueOf(cause.getMessage()).replaceFirst("^error=\\d+, ", ""));
    } finally {
      exit =
          exit.whenComplete(
              (status, error) -> ended(tmux || status == null ? 0 : status, rule, line));
    }
    if (tmux && !succeeds(exit)) {
      return null;
    }
    synchronized (this) {
      started++;
    }
    return new Started(line, exit);
  }

  public synchronized int running() {
    return running;
  }

  public synchronized long started() {
    return started;
  }

  /** Returns how many could not be started, or ended with a status other than zero. */
  public synchronized long failed() {
    return failed;
  }

  private static Map<String, String> environment(Path namespace, boolean tmux) {
    Map<String, String> environment = new HashMap<>();
    environment.put("NAMESPACE", namespace.toString());
    environment.put("plumbsrv", namespace.resolve("plumb").toString());
    if (tmux) {
      // The window belongs in the session that was last used, not where the server was started.
      environment.put("TMUX_PANE", "");
    }
    return environment;
  }

  /** A tmux that is only slow may still open its window, so nothing else is started then. */
  private static boolean succeeds(CompletableFuture<Integer> exit) {
    try {
      return exit.get(TMUX_SECONDS, TimeUnit.SECONDS) == 0;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    } catch (ExecutionException | TimeoutException e) {
      return true;
    }
  }

  private synchronized void admit(int limit) throws NinepException {
    if (running >= limit) {
      throw NinepException.overLimit("running commands", limit);
    }
    running++;
  }

  private void ended(int status, String rule, String line) {
    synchronized (this) {
      running--;
      failed += status == 0 ? 0 : 1;
    }
    if (status != 0) {
      warnings.accept(rule + ": " + line + " ended with status " + status);
    }
  }

  private NinepException cannotStart(Launch launch, String rule, String cause) {
    synchronized (this) {
      failed++;
    }
    String advice = launch.advice().isEmpty() ? "" : "; " + launch.advice();
    String text = "cannot start " + launch.words().get(0).excerpt() + ": " + cause + advice;
    warnings.accept(rule + ": " + text);
    return new NinepException(text, NinepException.EIO);
  }

  private static String shown(List<String> arguments) {
    int most = 300;
    String line = Words.join(arguments.stream().limit(most).map(word -> cut(word, most)).toList());
    return Printable.escape(cut(line, most));
  }

  private static String cut(String text, int length) {
    return text.length() <= length ? text : text.substring(0, length) + "...";
  }
}
