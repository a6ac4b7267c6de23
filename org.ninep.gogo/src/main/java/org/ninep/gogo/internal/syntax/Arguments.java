package org.ninep.gogo.internal.syntax;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.support.Printable;

/** What a command line gave. The parser fills it in, and then it does not change. */
public final class Arguments {
  private final Map<Parameter, List<String>> given = new HashMap<>();
  private String verb = "";
  private boolean endedOptions;

  Arguments() {}

  void add(Parameter parameter, String value) {
    List<String> values = given.get(parameter);
    if (values == null) {
      values = new ArrayList<>();
      given.put(parameter, values);
    }
    values.add(value);
  }

  /** A verb has options of its own, even if a {@code --} ended those of the command. */
  void choose(String verb) {
    this.verb = verb;
    endedOptions = false;
  }

  void endOptions() {
    endedOptions = true;
  }

  /** Returns whether the line had {@code --}, after which every word is plain. */
  public boolean endedOptions() {
    return endedOptions;
  }

  /** Returns the verb; empty if the command has none. */
  public String verb() {
    return verb;
  }

  /** Returns whether something was given. */
  public boolean has(Parameter parameter) {
    return given.containsKey(parameter);
  }

  /** Returns every value, in order. Pairs are attribute, value, attribute, value. */
  public List<String> values(Parameter parameter) {
    return List.copyOf(given.getOrDefault(parameter, List.of()));
  }

  /** Returns the last value, or null if there is none. */
  public @Nullable String find(Parameter parameter) {
    List<String> values = given.get(parameter);
    return values == null ? null : values.get(values.size() - 1);
  }

  /** Returns the last value, or else a default. */
  public String value(Parameter parameter, String otherwise) {
    String value = find(parameter);
    return value == null ? otherwise : value;
  }

  /** Returns the word of a required operand. */
  public String value(Operand operand) {
    return value(operand, "");
  }

  /** Returns a whole number that is not negative, or else a default. */
  public long count(Option option, long otherwise) throws UsageException {
    String text = find(option);
    if (text == null) {
      return otherwise;
    } else if (!text.matches("\\+?[0-9]{1,18}")) {
      throw new UsageException(
          option.name() + " needs a whole number, not " + Printable.excerpt(text));
    }
    return Long.parseLong(text);
  }

  /** Returns a time that was given in seconds, such as 5 or 0.25, or else a default. */
  public Duration seconds(Option option, Duration otherwise) throws UsageException {
    String text = find(option);
    if (text == null) {
      return otherwise;
    } else if (!text.matches("[0-9]{1,9}(\\.[0-9]*)?|\\.[0-9]+")) {
      throw new UsageException(
          option.name() + " needs a number of seconds, not " + Printable.excerpt(text));
    }
    return Duration.ofMillis((long) Math.ceil(Double.parseDouble(text) * 1000));
  }
}
