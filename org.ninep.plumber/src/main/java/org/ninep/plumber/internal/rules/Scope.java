package org.ninep.plumber.internal.rules;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.limits.Allowance;
import org.ninep.plumber.internal.limits.PlumberLimits;
import org.ninep.plumber.internal.message.Attributes;
import org.ninep.plumber.internal.message.Draft;
import org.ninep.plumber.internal.message.Field;
import org.ninep.plumber.internal.message.ScreenText;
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
  private final PlumberLimits limits;
  private final Allowance allowance;
  private final FileChecks files;

  private Map<String, Text> variables = Map.of();
  private @Nullable Match match;
  private @Nullable Text file;
  private @Nullable Text dir;
  private @Nullable FileFinder finder;
  private boolean clickUsed;

  /** The part of the data that the click has selected, until the data is set. */
  @Nullable Match selection;

  /** The path that the next pattern will look for, if that has been worked out. */
  @Nullable Text sought;

  /** The piece of the data that a search offers to the next {@code contains}. */
  @Nullable Match piece;

  /** The attributes that the message will have once that piece is taken. */
  Text attrWithoutClick = Text.EMPTY;

  /** Unpacks one whole message, whose bytes nobody will change. */
  public Scope(byte[] packed, PlumberLimits limits, Allowance allowance, FileChecks files)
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

  /** Returns whether a rule set is passed over, since the message is for another port. */
  boolean skips(RuleSet set, Routing.@Nullable Trace trace) throws NinepException {
    Text dst = message.get(Field.DST);
    Text port = set.port();
    if (port == null || dst.isEmpty() || port.equals(dst)) {
      return false;
    } else if (trace != null) {
      trace.skipped(set, port, dst);
    }
    return true;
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

  /** Returns the data as a search sees it. */
  ScreenText screenText() throws NinepException {
    Text data = message.get(Field.DATA);
    allowance.reserve(Math.min(data.length(), ScreenText.MAX_BYTES));
    return ScreenText.of(data, message.click());
  }

  /** Cuts the data down to the piece that a search offers. The click has then done its work. */
  void takePiece() throws NinepException {
    match = requireNonNull(piece);
    clickUsed = false;
    set(Field.DATA, match.group(0));
    set(Field.ATTR, attrWithoutClick);
  }

  Map<String, Text> variables() {
    return variables;
  }

  FileFinder finder() {
    if (finder == null) {
      finder = new FileFinder(files);
    }
    return finder;
  }

  boolean find(Text path, boolean directory) {
    return path.length() <= MAX_PATH && files.exists(path, directory) && found(path, directory);
  }

  /** Sets {@code $file} or {@code $dir}, and returns whether there is a path. */
  boolean found(@Nullable Text path, boolean directory) {
    if (directory) {
      dir = path;
    } else {
      file = path;
    }
    return path != null;
  }

  void replaceInData(Text old, Text with) throws NinepException {
    Text data = message.get(Field.DATA);
    long length = data.length();
    for (int at = data.indexOf(old, 0); at >= 0; at = data.indexOf(old, at + old.length())) {
      length += with.length() - old.length();
    }
    limits.checkMessage(0, length);
    allowance.reserve(length);
    byte[] replaced = new byte[(int) length];
    int size = 0;
    int from = 0;
    for (int at = data.indexOf(old, 0); at >= 0; at = data.indexOf(old, from)) {
      size = with.copyTo(replaced, data.slice(from, at).copyTo(replaced, size));
      from = at + old.length();
    }
    data.slice(from, data.length()).copyTo(replaced, size);
    set(Field.DATA, Text.of(replaced));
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
