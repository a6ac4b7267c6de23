package org.ninep.plumber.internal.rules;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.limits.Allowance;
import org.ninep.plumber.internal.limits.Limits;
import org.ninep.plumber.internal.message.Attributes;
import org.ninep.plumber.internal.message.Draft;
import org.ninep.plumber.internal.message.Field;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.regexp.Match;
import org.ninep.plumber.internal.rules.Template.Part;
import org.ninep.plumber.internal.rules.Template.Variable;
import org.ninep.protocol.NinepException;

/**
 * A message and the variables of the rule set that is looking at it. It belongs to the thread that
 * is routing the message.
 */
public final class Scope {
  /** No system has longer file names, so a longer text is not worth copying to find out. */
  private static final int MAX_PATH = 64 << 10;

  /** How many copies of an attribute exist while it is quoted and joined to the others. */
  private static final int ATTRIBUTE_COPIES = 8;

  /** How many copies of a header exist while its attributes are brought into normal form. */
  private static final int HEADER_COPIES = 4;

  final Draft message;
  private final Limits limits;
  private final Allowance allowance;
  private final FileChecks files;

  private Map<String, Text> variables = Map.of();
  private @Nullable Match match;
  private @Nullable Text file;
  private @Nullable Text dir;
  private boolean clickUsed;

  /** The part of the data that the click has selected, until the data is set. */
  @Nullable Match selection;

  /** The path that the next pattern will look for, if that has been worked out. */
  @Nullable Text sought;

  /** Unpacks one whole message, whose bytes nobody will change. */
  public Scope(byte[] packed, Limits limits, Allowance allowance, FileChecks files)
      throws NinepException {
    allowance.reserve((long) HEADER_COPIES * Math.min(packed.length, limits.header()));
    this.message = Draft.unpack(packed);
    this.limits = limits;
    this.allowance = allowance;
    this.files = files;
  }

  /** Forgets what the last rule set found. Its rewrites stay. */
  void enter(Rules rules) {
    variables = rules.variables();
    match = null;
    file = null;
    dir = null;
    clickUsed = false;
    selection = null;
  }

  /** Addresses the message that a rule set has matched, and cuts it down to the selection. */
  void accept(RuleSet set) throws NinepException {
    if (set.port() != null && message.get(Field.DST).isEmpty()) {
      message.set(Field.DST, set.port());
    }
    if (clickUsed) {
      message.set(Field.ATTR, Attributes.delete(message.get(Field.ATTR), Draft.CLICK));
    }
    if (selection != null) {
      message.set(Field.DATA, selection.group(0));
    }
  }

  boolean matched(@Nullable Match found) {
    match = found;
    return found != null;
  }

  /** Takes a match around the click, unless an earlier one selected something else. */
  boolean selected(@Nullable Match found) {
    if (found == null
        || (selection != null
            && (selection.start() != found.start() || selection.end() != found.end()))) {
      return false;
    }
    clickUsed = true;
    selection = found;
    return matched(found);
  }

  boolean find(Text path, boolean directory) {
    if (path.length() > MAX_PATH || !files.exists(path, directory)) {
      return false;
    }
    if (directory) {
      dir = path;
    } else {
      file = path;
    }
    return true;
  }

  Text resolve(Text name) {
    return name.startsWith('/') || name.length() > MAX_PATH
        ? name
        : FileNames.under(message.get(Field.WDIR), name);
  }

  void set(Field field, Text value) throws NinepException {
    if (field == Field.DATA) {
      limits.checkMessage(0, value.length());
      selection = null;
    } else {
      limits.checkMessage(value.length(), 0);
    }
    message.set(field, value);
  }

  /** Returns a bound on the length of an expansion, without making it. */
  long bound(Template template) {
    long bound = 0;
    for (Part part : template.parts()) {
      if (part instanceof Variable variable) {
        Text assigned = variables.getOrDefault(variable.name(), Text.EMPTY);
        bound += 1L + variable.name().length() + assigned.length() + message.size();
      } else {
        bound += part.in(variables).length();
      }
    }
    return bound;
  }

  Text expand(Template template) throws NinepException {
    if (template.parts().size() == 1) {
      Part part = template.parts().get(0);
      Text text = ofMessage(part);
      return text != null ? text : part.in(variables);
    }
    List<Text> texts = values(template, null);
    limits.checkMessage(0, Text.length(texts));
    allowance.reserve(Text.length(texts));
    return Text.join(texts);
  }

  /**
   * Returns the attributes that a word stands for, in normal form. The word's own text may spell
   * several, but text from the message never ends a value or starts a quote.
   */
  Text pairs(Template word) throws NinepException {
    BitSet fromMessage = new BitSet();
    List<Text> texts = values(word, fromMessage);
    limits.checkMessage(Text.length(texts), 0);
    allowance.reserve(ATTRIBUTE_COPIES * Text.length(texts));
    return Attributes.ofWord(Text.join(texts), fromMessage);
  }

  /** Returns the values of a word's parts, and marks the bytes that come from the message. */
  private List<Text> values(Template template, @Nullable BitSet fromMessage) throws NinepException {
    List<Text> texts = new ArrayList<>(template.parts().size());
    long length = 0;
    for (Part part : template.parts()) {
      Text text = ofMessage(part);
      if (text == null) {
        text = part.in(variables);
      } else if (fromMessage != null && length + text.length() <= limits.header()) {
        fromMessage.set((int) length, (int) length + text.length());
      }
      texts.add(text);
      length += text.length();
    }
    return texts;
  }

  /** Returns the value of a part that is one of the message's own variables. */
  private @Nullable Text ofMessage(Part part) throws NinepException {
    if (!(part instanceof Variable variable)) {
      return null;
    }
    String name = variable.name();
    if (name.charAt(0) <= '9') {
      int number = 0;
      for (int i = 0; i < name.length(); i++) {
        number = Math.min(10 * number + name.charAt(i) - '0', Match.GROUPS);
      }
      return match == null ? Text.EMPTY : match.group(number);
    }
    return switch (name) {
      case "src" -> message.get(Field.SRC);
      case "dst" -> message.get(Field.DST);
      case "wdir" -> message.get(Field.WDIR);
      case "type" -> message.get(Field.TYPE);
      case "attr" -> message.get(Field.ATTR);
      case "data" -> message.get(Field.DATA);
      case "file" -> fileName(file);
      case "dir" -> fileName(dir);
      default -> null;
    };
  }

  private Text fileName(@Nullable Text found) throws NinepException {
    Text name = found != null ? found : message.get(Field.DATA);
    Text wdir = message.get(Field.WDIR);
    allowance.reserve((long) wdir.length() + name.length());
    return found != null || name.startsWith('/') || wdir.isEmpty()
        ? FileNames.clean(name)
        : FileNames.under(wdir, name);
  }
}
