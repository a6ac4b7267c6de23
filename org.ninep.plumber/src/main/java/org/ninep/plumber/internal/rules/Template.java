package org.ninep.plumber.internal.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ninep.plumber.internal.message.Text;

/**
 * One word of a rule, with its quotes removed and its variables still to be filled in.
 *
 * @param parts what is joined to make the word
 */
public record Template(List<Part> parts) {
  /** A piece of a word. */
  public sealed interface Part {}

  /** Text that stands for itself. */
  public record Literal(Text text) implements Part {}

  /** A {@code $name}, or a {@code $n} with its digits as the name. */
  public record Variable(String name) implements Part {
    /** Returns the value that assignments have given it, or else the variable as it is written. */
    Text in(Map<String, Text> variables) {
      Text value = variables.get(name);
      return value != null ? value : Text.of("$" + name);
    }
  }

  public Template {
    parts = List.copyOf(parts);
  }

  /** Returns the parts as they are while the rules are read, when there is no message. */
  public List<Text> fixed(Map<String, Text> variables) {
    List<Text> texts = new ArrayList<>(parts.size());
    for (Part part : parts) {
      texts.add(part instanceof Variable v ? v.in(variables) : ((Literal) part).text());
    }
    return texts;
  }
}
