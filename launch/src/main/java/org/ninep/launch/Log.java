package org.ninep.launch;

import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.ninep.protocol.support.Printable;
import org.osgi.framework.BundleContext;
import org.osgi.service.log.LogEntry;
import org.osgi.service.log.LogLevel;
import org.osgi.service.log.LogReaderService;

/** Puts what bundles and the framework have to say on standard error, a line each. */
final class Log {
  private Log() {}

  /** Sets SLF4J's format, unless the user's own options have. */
  static void configure() {
    Map.of(
            "showThreadName",
            "false",
            "showLogName",
            "false",
            "log.io.netty",
            "warn",
            "log.org.apache",
            "error")
        .forEach(
            (key, value) ->
                System.getProperties().putIfAbsent("org.slf4j.simpleLogger." + key, value));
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
                entry.getException() == null ? "" : ": " + describe(entry.getException());
            System.err.println(
                entry.getLogLevel() + " " + Printable.escape(entry.getMessage() + cause));
          }
        });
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
}
