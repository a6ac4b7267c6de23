package org.ninep.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.support.Printable;
import org.osgi.framework.BundleContext;
import org.osgi.service.log.LogEntry;
import org.osgi.service.log.LogLevel;
import org.osgi.service.log.LogReaderService;

/** Puts what the launcher, the bundles and the framework have to say on standard error. */
final class Log {
  private static final PrintStream UNSTAMPED = System.err;

  private Log() {}

  /** Sets SLF4J's format, unless the user's own options have. */
  static void configure() {
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.showThreadName", "false");
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.showLogName", "false");
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.io.netty", "warn");
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.org.apache", "error");
  }

  /** Starts each log line with the time, unless the journal or the user's own options add it. */
  static void addTimes() {
    if (System.getProperty("org.slf4j.simpleLogger.showDateTime") == null
        && !isJournal(System.getenv("JOURNAL_STREAM"), Path.of("/dev/stderr"))) {
      System.setErr(new Stamped(UNSTAMPED));
    }
  }

  /** Children of a service inherit the variable, so it counts only if it names this very stream. */
  static boolean isJournal(@Nullable String journalStream, Path stream) {
    if (journalStream == null) {
      return false;
    }
    try {
      Map<String, Object> file = Files.readAttributes(stream, "unix:dev,ino");
      return journalStream.equals(file.get("dev") + ":" + file.get("ino"));
    } catch (IOException e) {
      return false;
    }
  }

  /** Prints a line that scripts look for, and that therefore never has the time before it. */
  static void announce(String line) {
    UNSTAMPED.println(Printable.escape(line));
  }

  static void warn(String line) {
    System.err.println("WARN " + Printable.escape(line));
  }

  static void error(String line) {
    System.err.println("ERROR " + Printable.escape(line));
  }

  /** Prints the warnings and errors of the OSGi log, but for those that {@code absorbed} takes. */
  static void follow(BundleContext context, Predicate<LogEntry> absorbed) {
    LogReaderService log = context.getService(context.getServiceReference(LogReaderService.class));
    log.addLogListener(
        entry -> {
          boolean serious =
              entry.getLogLevel() == LogLevel.ERROR || entry.getLogLevel() == LogLevel.WARN;
          if (serious && !absorbed.test(entry)) {
            String cause =
                entry.getException() == null ? "" : ": " + describeWithRoot(entry.getException());
            System.err.println(
                entry.getLogLevel() + " " + Printable.escape(entry.getMessage() + cause));
          }
        });
  }

  /** The framework says only that a bundle's activator failed. The reason is at the root. */
  private static String describeWithRoot(Throwable failure) {
    String outer = describe(failure);
    String inner = describe(root(failure));
    return outer.contains(inner) ? outer : outer + " (" + inner + ")";
  }

  static Throwable root(Throwable failure) {
    Throwable root = failure;
    for (int depth = 0; depth < 32 && root.getCause() != null; depth++) {
      root = root.getCause();
    }
    return root;
  }

  /**
   * Returns what went wrong, without the reflection that it came through. Felix's log keeps a copy
   * of an exception, whose message starts with the name of the original's class.
   */
  static String describe(Throwable failure) {
    String message = Objects.toString(failure.getMessage(), failure.toString());
    Throwable cause = failure.getCause();
    if (cause != null && message.contains("InvocationTargetException")) {
      return describe(cause);
    }
    return failure instanceof Error
        ? failure.toString()
        : message.replaceFirst("^([\\w$]+\\.)+\\w*Exception: ", "");
  }

  /**
   * SLF4J prints each entry with one call of {@code println}. Its own option for times would make
   * every start load the locale's calendars.
   */
  private static final class Stamped extends PrintStream {
    Stamped(PrintStream out) {
      super(out, true, UTF_8);
    }

    @Override
    public void println(@Nullable String line) {
      DateTimeFormatter format = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSXXX ");
      super.println(format.format(OffsetDateTime.now(ZoneId.systemDefault())) + line);
    }
  }
}
