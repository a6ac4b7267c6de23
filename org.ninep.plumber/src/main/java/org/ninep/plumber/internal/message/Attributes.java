package org.ninep.plumber.internal.message;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;

/**
 * The {@code attr} field: {@code name=value} pairs. It stays one text, in the normal form that
 * plumb(3) writes: single spaces between the pairs, and quotes only round a value that needs them.
 */
public final class Attributes {
  /** Never changed. */
  private static final BitSet NO_INDEXES = new BitSet(0);

  private Attributes() {}

  /** Returns the normal form of a list of pairs. */
  public static Text normalize(Text text) throws NinepException {
    return isPlain(text) ? text : normalize(text, NO_INDEXES);
  }

  /** Returns whether a text is nothing, or one pair that needs no quotes, as most are. */
  private static boolean isPlain(Text text) {
    int signs = 0;
    for (int i = 0; i < text.length(); i++) {
      byte b = text.at(i);
      if (b == '\'' || b == '\n' || isBlank(b)) {
        return false;
      }
      signs += b == '=' ? 1 : 0;
    }
    return signs == 1 || text.isEmpty();
  }

  private static Text normalize(Text text, BitSet sealed) throws NinepException {
    if (text.contains('\n')) {
      throw new NinepException("newline in attribute " + text.excerpt());
    }
    // Each pair has at least one byte, its equal sign, and gains at most two quotes.
    byte[] normal = new byte[3 * text.length()];
    int size = 0;
    Cursor pairs = new Cursor(text, sealed);
    while (pairs.next()) {
      if (pairs.fault != null) {
        throw new NinepException(pairs.fault + " in attribute " + pairs.whole().excerpt());
      }
      if (size > 0) {
        normal[size++] = ' ';
      }
      size = pair(pairs.name(), pairs.value()).copyTo(normal, size);
    }
    return Text.of(Arrays.copyOf(normal, size));
  }

  /**
   * Returns the pairs that one word of a rule stands for. {@code 'a=1 b=2'} is two, but {@code
   * a='one two'}, which is no list once the rule's quotes are gone, is one.
   *
   * @param sealed the indexes at which a blank or a quote is only a character
   */
  public static Text ofWord(Text word, BitSet sealed) throws NinepException {
    try {
      return isPlain(word) ? word : normalize(word, sealed);
    } catch (NinepException notAList) {
      sealed.set(0, word.length());
      return normalize(word, sealed);
    }
  }

  /** Returns the normal form of one pair. */
  public static Text pair(Text name, Text value) {
    int quotes = 0;
    boolean plain = true;
    for (int i = 0; i < value.length(); i++) {
      byte b = value.at(i);
      quotes += b == '\'' ? 1 : 0;
      plain &= b != '\'' && b != '=' && !isBlank(b);
    }
    byte[] pair = new byte[name.length() + 1 + value.length() + (plain ? 0 : quotes + 2)];
    int at = name.copyTo(pair, 0);
    pair[at++] = '=';
    if (plain) {
      value.copyTo(pair, at);
      return Text.of(pair);
    }
    pair[at++] = '\'';
    for (int i = 0; i < value.length(); i++) {
      pair[at++] = value.at(i);
      if (value.at(i) == '\'') {
        pair[at++] = '\'';
      }
    }
    pair[at] = '\'';
    return Text.of(pair);
  }

  /** Joins lists that are in normal form. */
  public static Text join(List<Text> lists) {
    byte[] joined = new byte[Math.toIntExact(Text.length(lists) + lists.size())];
    int size = 0;
    for (Text list : lists) {
      if (size > 0 && !list.isEmpty()) {
        joined[size++] = ' ';
      }
      size = list.copyTo(joined, size);
    }
    return Text.of(joined).slice(0, size);
  }

  /** Returns each name and value of a list in normal form. */
  public static List<Map.Entry<Text, Text>> pairs(Text list) {
    List<Map.Entry<Text, Text>> all = new ArrayList<>();
    Cursor pairs = new Cursor(list, NO_INDEXES);
    while (pairs.next()) {
      all.add(Map.entry(pairs.name(), pairs.value()));
    }
    return all;
  }

  /** Returns the first value that a name has in a list in normal form. */
  public static @Nullable Text lookup(Text list, Text name) {
    Cursor pair = find(list, name);
    return pair == null ? null : pair.value();
  }

  /** Returns a list in normal form without the first pair that has a name. */
  public static Text delete(Text list, Text name) {
    Cursor pair = find(list, name);
    if (pair == null) {
      return list;
    }
    Text after = list.slice(Math.min(pair.end + 1, list.length()), list.length());
    return pair.start == 0 ? after : join(List.of(list.slice(0, pair.start - 1), after));
  }

  private static @Nullable Cursor find(Text list, Text name) {
    Cursor pairs = new Cursor(list, NO_INDEXES);
    while (pairs.next()) {
      if (pairs.name().equals(name)) {
        return pairs;
      }
    }
    return null;
  }

  private static boolean isBlank(byte b) {
    return b == ' ' || b == '\t';
  }

  /** Steps through the pairs of a list. */
  private static final class Cursor {
    private final Text text;
    private final BitSet sealed;
    private int start;
    private int sign;
    private int end;
    private boolean quoted;
    private @Nullable String fault;

    Cursor(Text text, BitSet sealed) {
      this.text = text;
      this.sealed = sealed;
    }

    boolean next() {
      start = end;
      while (start < text.length() && separates(start)) {
        start++;
      }
      sign = start;
      while (sign < text.length() && text.at(sign) != '=' && !isBlank(text.at(sign))) {
        sign++;
      }
      boolean open = false;
      quoted = false;
      for (end = sign; end < text.length() && (open || !separates(end)); end++) {
        if (quotes(end)) {
          quoted = true;
          open = !open;
        }
      }
      boolean named = sign < end && text.at(sign) == '=';
      fault = !named ? "no name=value" : open ? "unclosed quote" : null;
      return start < text.length();
    }

    Text whole() {
      return text.slice(start, end);
    }

    Text name() {
      return text.slice(start, sign);
    }

    Text value() {
      if (!quoted) {
        return text.slice(sign + 1, end);
      }
      byte[] value = new byte[end - sign];
      int size = 0;
      boolean open = false;
      for (int at = sign + 1; at < end; at++) {
        if (!quotes(at)) {
          value[size++] = text.at(at);
        } else if (open && at + 1 < end && quotes(at + 1)) {
          value[size++] = text.at(at++);
        } else {
          open = !open;
        }
      }
      return Text.of(value).slice(0, size);
    }

    private boolean separates(int at) {
      return isBlank(text.at(at)) && !sealed.get(at);
    }

    private boolean quotes(int at) {
      return text.at(at) == '\'' && !sealed.get(at);
    }
  }
}
