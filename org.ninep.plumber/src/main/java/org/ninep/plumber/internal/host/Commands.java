package org.ninep.plumber.internal.host;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Text;
import org.ninep.protocol.NinepException;

/** Starts the commands of rules, and limits how many run at once. Guarded by {@code this}. */
public final class Commands {
  private final Starter starter;
  private final List<BooleanSupplier> running = new ArrayList<>();
  private int starting;
  private long started;

  public Commands(Starter starter) {
    this.starter = starter;
  }

  /** Starts a command, whose plumber is the one in {@code namespace}. It may block. */
  public void start(List<Text> words, Path namespace, int limit) throws NinepException {
    List<String> arguments = new ArrayList<>();
    for (Text word : words) {
      String argument = word.toString();
      if (word.contains('\0') || !Text.of(argument).equals(word)) {
        throw cannotStart(words, word.excerpt() + " is not UTF-8 text");
      }
      arguments.add(argument);
    }
    Map<String, String> environment =
        Map.of(
            "NAMESPACE", namespace.toString(), "plumbsrv", namespace.resolve("plumb").toString());
    admit(limit);
    BooleanSupplier process = null;
    try {
      process = starter.start(arguments, environment);
    } catch (IOException e) {
      Throwable cause = e.getCause() != null ? e.getCause() : e;
      throw cannotStart(
          words, String.valueOf(cause.getMessage()).replaceFirst("^error=\\d+, ", ""));
    } finally {
      record(process);
    }
  }

  public synchronized int running() {
    running.removeIf(process -> !process.getAsBoolean());
    return running.size() + starting;
  }

  public synchronized long started() {
    return started;
  }

  private synchronized void admit(int limit) throws NinepException {
    if (running() >= limit) {
      throw NinepException.overLimit("running commands", limit);
    }
    starting++;
  }

  private synchronized void record(@Nullable BooleanSupplier process) {
    starting--;
    if (process != null) {
      running.add(process);
      started++;
    }
  }

  private static NinepException cannotStart(List<Text> words, String cause) {
    return new NinepException(
        "cannot start " + words.get(0).excerpt() + ": " + cause, NinepException.EIO);
  }
}
