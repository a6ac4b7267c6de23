package org.ninep.plumber.internal.core;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Draft;
import org.ninep.plumber.internal.message.ScreenText;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.rules.RuleSet;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Words;

/**
 * What became of the latest messages. Every message comes by, so its words are put together only
 * when they are read. Guarded by {@code this}.
 */
public final class MessageLog {
  private static final int ENTRIES = 100;
  private static final int KEPT_BYTES = 400;
  private static final int SHOWN_CHARACTERS = 100;

  private final Queue<Entry> entries = new ArrayDeque<>(ENTRIES + 1);

  private record Entry(long millis, Text start, @Nullable RuleSet rule, Supplier<String> outcome) {
    String line() {
      String whole = ScreenText.of(start, Draft.NO_CLICK).text().toString().strip();
      String first = whole.lines().findFirst().orElse("");
      int characters = Math.min(SHOWN_CHARACTERS, first.codePointCount(0, first.length()));
      String text = first.substring(0, first.offsetByCodePoints(0, characters));
      boolean cut = text.length() < whole.length() || start.length() == KEPT_BYTES;
      return Words.join(
          List.of(
              Instant.ofEpochMilli(millis).toString(),
              Printable.escape(cut ? text + "..." : text),
              rule == null ? "" : rule.place(),
              Printable.escape(outcome.get())));
    }
  }

  void add(Text data, @Nullable RuleSet rule, Supplier<String> outcome) {
    Text start = Text.of(data.slice(0, Math.min(data.length(), KEPT_BYTES)).toBytes());
    Entry entry = new Entry(System.currentTimeMillis(), start, rule, outcome);
    synchronized (this) {
      entries.add(entry);
      if (entries.size() > ENTRIES) {
        entries.remove();
      }
    }
  }

  /** Returns a line for each message, oldest first: its time, text, rule and outcome, quoted. */
  public String text() {
    List<Entry> now;
    synchronized (this) {
      now = List.copyOf(entries);
    }
    StringBuilder text = new StringBuilder();
    now.forEach(entry -> text.append(entry.line()).append('\n'));
    return text.toString();
  }
}
