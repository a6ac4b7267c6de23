package org.ninep.plumber.internal.host;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.ninep.protocol.NinepException;

/**
 * Notices a rule whose command plumbs a message that fires the rule again. That cannot be told from
 * a busy script, so it is only logged. The exception is the desktop's opener, which loops whenever
 * the desktop's choice for a file is the plumber. Guarded by {@code this}.
 */
final class LoopDetector {
  /** Starts that come closer together than this are one streak. */
  private static final long GAP_NANOS = TimeUnit.SECONDS.toNanos(5);

  private static final int FIRST_WARNING = 10;
  private static final int MOST_OPENINGS = 3;
  private static final int MOST_STREAKS = 256;

  private final LongSupplier clock;
  private final Consumer<String> warnings;

  /** By rule, and by the opener's arguments. The one that was last used comes last. */
  private final Map<String, Streak> streaks = new LinkedHashMap<>(16, 0.75f, true);

  private static final class Streak {
    long last;
    long length;
    long nextWarning = FIRST_WARNING;
  }

  LoopDetector(LongSupplier clock, Consumer<String> warnings) {
    this.clock = clock;
    this.warnings = warnings;
  }

  /** Counts a start, and refuses one that has come back from the desktop's opener. */
  synchronized void starting(String rule, List<String> arguments, String line)
      throws NinepException {
    String opening = arguments.hashCode() + line;
    if (Desktop.isOpener(arguments.get(0)) && extend(opening).length > MOST_OPENINGS) {
      streaks.remove(opening);
      String text =
          "a loop: %s keeps coming back to the plumber; set editor, viewer or browser in the rules"
              .formatted(line);
      warnings.accept(rule + ": " + text);
      throw new NinepException(text);
    }
    Streak streak = extend(rule);
    if (streak.length == streak.nextWarning) {
      streak.nextWarning *= 10;
      warnings.accept(
          "%s: this rule has started %d commands in quick succession, and is in a loop if its command plumbs a message that it matches: %s"
              .formatted(rule, streak.length, line));
    }
  }

  private Streak extend(String key) {
    long now = clock.getAsLong();
    Streak streak = streaks.get(key);
    if (streak == null || now - streak.last > GAP_NANOS) {
      streak = new Streak();
      streaks.put(key, streak);
    }
    if (streaks.size() > MOST_STREAKS) {
      streaks.remove(streaks.keySet().iterator().next());
    }
    streak.last = now;
    streak.length++;
    return streak;
  }
}
