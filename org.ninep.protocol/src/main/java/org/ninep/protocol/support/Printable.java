package org.ninep.protocol.support;

/** Makes text from a client safe to put in a log line or on a terminal. */
public final class Printable {
  private static final int EXCERPT = 120;

  private Printable() {}

  /** Returns one line, with control characters and changes of writing direction spelled out. */
  public static String escape(String text) {
    return escape(text, "");
  }

  /** Like {@link #escape}, but newlines and tabs stay, for showing a file. */
  public static String escapeKeepingLayout(String text) {
    return escape(text, "\n\t");
  }

  /** Returns the start of an offending text, escaped and in quotes, for an error. */
  public static String excerpt(String text) {
    if (text.length() > EXCERPT) {
      int end = Character.isLowSurrogate(text.charAt(EXCERPT)) ? EXCERPT - 1 : EXCERPT;
      return '"' + escape(text.substring(0, end)) + "...\"";
    }
    return '"' + escape(text) + '"';
  }

  private static String escape(String text, String kept) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (!isUnsafe(c) || kept.indexOf(c) >= 0) {
        safe.append(c);
      } else if (c == '\n') {
        safe.append("\\n");
      } else if (c == '\t') {
        safe.append("\\t");
      } else {
        safe.append(
            c <= 0xff ? String.format("\\x%02x", (int) c) : String.format("\\u%04x", (int) c));
      }
    }
    return safe.toString();
  }

  private static boolean isUnsafe(char c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202e)
        || (c >= 0x2066 && c <= 0x2069);
  }
}
