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
  public sealed interface Part {
    /** Returns what it stands for, given the values that assignments have made. */
    Text in(Map<String, Text> variables);
  }

  /** Text that stands for itself. */
  public record Literal(Text text) implements Part {
    @Override
    public Text in(Map<String, Text> variables) {
      return text;
    }
  }

  /** A {@code $name}, or a {@code $n} with its digits as the name. Unknown, it stays as written. */
  public record Variable(String name) implements Part {
    @Override
    public Text in(Map<String, Text> variables) {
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
      texts.add(part.in(variables));
    }
    return texts;
  }
}
