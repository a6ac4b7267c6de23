package org.ninep.plumber.internal.message;

import java.util.ArrayList;
import java.util.List;

/**
 * A tool's output as a terminal shows it: without escape sequences, and without the blanks around
 * each line. Any other control character but a tab ends a line.
 *
 * @param click the index in {@code text} where the user pointed, or {@link Draft#NO_CLICK}
 * @param links the targets of its OSC 8 hyperlinks; with a click, only of the one that is clicked
 */
public record ScreenText(Text text, int click, List<Text> links) {
  /** How much of a longer text is kept: its start, or what is around the click. */
  public static final int MAX_BYTES = 64 << 10;

  private static final byte ESCAPE = 0x1b;
  private static final byte BELL = 7;
  private static final Text HYPERLINK = Text.of("8;");

  /** Renders some data, in which {@code click} is the index of a byte or {@link Draft#NO_CLICK}. */
  public static ScreenText of(Text data, int click) {
    int from = Math.max(0, click - MAX_BYTES / 2);
    int to = Math.min(data.length(), from + MAX_BYTES);
    // Half of a word could be another file's name.
    while (from > 0 && from < to && !isSpace(data.at(from - 1))) {
      from++;
    }
    while (to < data.length() && to > from && !isSpace(data.at(to))) {
      to--;
    }
    return click >= 0 && (click < from || click > to)
        ? new ScreenText(Text.EMPTY, 0, List.of())
        : new Renderer(data.slice(from, to), click < 0 ? click : click - from).render();
  }

  private static boolean isSpace(byte b) {
    return b == ' ' || b == '\t' || b == '\n';
  }

  private static final class Renderer {
    private final Text data;
    private final int point;
    private final byte[] shown;
    private final List<Text> links = new ArrayList<>();
    private int size;
    private int click = Draft.NO_CLICK;
    private Text link = Text.EMPTY;

    Renderer(Text data, int point) {
      this.data = data;
      this.point = point;
      this.shown = new byte[data.length()];
    }

    ScreenText render() {
      for (int at = 0; at < data.length(); ) {
        byte b = data.at(at);
        if (b == ESCAPE) {
          at = afterSequence(at + 1);
          continue;
        }
        if (point >= 0 && at >= point && click < 0) {
          click = size;
          if (!link.isEmpty()) {
            links.add(link);
          }
        }
        show(b);
        at++;
      }
      while (size > 0 && isSpace(shown[size - 1])) {
        size--;
      }
      click = point < 0 ? point : click < 0 ? size : Math.min(click, size);
      return new ScreenText(Text.of(shown).slice(0, size), click, links);
    }

    private void show(byte b) {
      if (b >= 0 && b < ' ' && b != '\t') {
        while (size > 0 && (shown[size - 1] == ' ' || shown[size - 1] == '\t')) {
          size--;
        }
        click = Math.min(click, size);
        shown[size++] = '\n';
      } else if (!isSpace(b) || (size > 0 && shown[size - 1] != '\n')) {
        shown[size++] = b;
      }
    }

    /** Passes one sequence of ECMA-48, from just after its escape character. */
    private int afterSequence(int start) {
      if (start < data.length() && data.at(start) == ']') {
        return afterCommand(start + 1);
      }
      boolean control = start < data.length() && data.at(start) == '[';
      int at = control ? start + 1 : start;
      while (at < data.length() && data.at(at) >= ' ' && data.at(at) < (control ? '@' : '0')) {
        at++;
      }
      return at < data.length() && data.at(at) >= ' ' ? at + 1 : at;
    }

    /** A command ends at a bell, or at an escape and a backslash, which is a sequence itself. */
    private int afterCommand(int start) {
      int end = start;
      while (end < data.length() && (data.at(end) < 0 || data.at(end) >= ' ')) {
        end++;
      }
      if (data.slice(start, end).startsWith(HYPERLINK)) {
        int target = start + HYPERLINK.length();
        while (target < end && data.at(target) != ';') {
          target++;
        }
        link = data.slice(Math.min(target + 1, end), end);
        if (point < 0 && !link.isEmpty()) {
          links.add(link);
        }
      }
      return end < data.length() && data.at(end) == BELL ? end + 1 : end;
    }
  }
}
