package org.ninep.plumber.internal.parser;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.ninep.plumber.internal.limits.PlumberLimits;
import org.ninep.plumber.internal.message.Attributes;
import org.ninep.plumber.internal.message.Field;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.ports.Port;
import org.ninep.plumber.internal.regexp.MachineCache;
import org.ninep.plumber.internal.regexp.Regexp;
import org.ninep.plumber.internal.rules.FileKind;
import org.ninep.plumber.internal.rules.Pattern;
import org.ninep.plumber.internal.rules.Pattern.OfArgument;
import org.ninep.plumber.internal.rules.Pattern.OfField;
import org.ninep.plumber.internal.rules.Pattern.Subject;
import org.ninep.plumber.internal.rules.RuleCommand;
import org.ninep.plumber.internal.rules.Rules;
import org.ninep.plumber.internal.rules.Template;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/**
 * Gives single lines their meaning, and keeps the variables that they set. Its errors name no
 * place. One thread has it at a time.
 */
final class Grammar {
  private static final Map<String, Subject> FIELDS =
      Map.of(
          "src", new OfField(Field.SRC),
          "dst", new OfField(Field.DST),
          "wdir", new OfField(Field.WDIR),
          "type", new OfField(Field.TYPE),
          "kind", new OfField(Field.TYPE),
          "attr", new OfField(Field.ATTR),
          "data", new OfField(Field.DATA));
  private static final Set<String> TESTS = Set.of("is", "isdir", "isfile", "matches", "set");

  /** The verbs that go with one object only. */
  private static final Map<String, String> OBJECT_OF =
      Map.of(
          "add", "attr",
          "delete", "attr",
          "contains", "data",
          "replace", "data",
          "findfile", "arg",
          "findsource", "arg",
          "finddir", "arg");

  private static final Set<String> ACTIONS = Set.of("to", "start", "client", "window", "edit");

  /** Finding a text takes up to its length in steps for each byte of the data. */
  private static final int MAX_REPLACED = 255;

  final Map<String, Text> variables;
  private final PlumberLimits limits;
  private final MachineCache machines;
  private final Consumer<String> warnings;
  private final Map<Text, Regexp> regexps = new HashMap<>();

  private final RulesFootprint footprint;

  Grammar(
      Rules base,
      PlumberLimits limits,
      RulesFootprint footprint,
      MachineCache machines,
      Consumer<String> warnings) {
    this.variables = new HashMap<>(base.variables());
    this.limits = limits;
    this.footprint = footprint;
    this.machines = machines;
    this.warnings = warnings;
  }

  /** Refuses an object and a verb that make no rule, or that have no argument. */
  static void check(String object, String verb, RuleLine rest) throws NinepException {
    boolean action = object.equals("plumb");
    if (!action && !object.equals("arg") && !FIELDS.containsKey(object)) {
      throw new NinepException("unknown object " + Printable.excerpt(object));
    } else if (verb.isEmpty()) {
      throw new NinepException("no verb after " + object);
    } else if (!TESTS.contains(verb) && !OBJECT_OF.containsKey(verb) && !ACTIONS.contains(verb)) {
      throw new NinepException("unknown verb " + Printable.excerpt(verb));
    } else if (action != ACTIONS.contains(verb)
        || !object.equals(OBJECT_OF.getOrDefault(verb, object))) {
      throw new NinepException(verb + " is not a verb for the object " + object);
    } else if (!rest.more()) {
      throw new NinepException("no argument after " + object + " " + verb);
    }
  }

  void assign(String name, RuleLine rest) throws NinepException {
    footprint.add(rest);
    variables.put(name, fix(rest.word()));
  }

  Pattern pattern(String object, String verb, RuleLine rest) throws NinepException {
    footprint.add(rest);
    Template word = rest.word();
    Subject field = FIELDS.get(object);
    Subject subject = field != null ? field : new OfArgument(word);
    return switch (verb) {
      case "is" -> new Pattern.Is(subject, fix(word));
      case "matches" -> new Pattern.Matches(subject, regexp(fix(word)));
      case "contains" -> new Pattern.Contains(regexp(fix(word)));
      case "findfile" -> find(word, rest, FileKind.FILE);
      case "findsource" -> find(word, rest, FileKind.SOURCE);
      case "finddir" -> find(word, rest, FileKind.DIRECTORY);
      case "replace" -> replace(fix(word), rest);
      case "isfile" -> new Pattern.Exists(subject, false);
      case "isdir" -> new Pattern.Exists(subject, true);
      case "set" -> new Pattern.Assign(subject, object.equals("attr") ? pairs(word) : word);
      case "delete" -> new Pattern.Delete(word);
      default -> add(word, rest);
    };
  }

  Text port(RuleLine rest) throws NinepException {
    footprint.addPort(rest);
    Text port = fix(rest.word());
    Port.checkName(port.toString());
    return port;
  }

  RuleCommand command(RuleCommand.Kind kind, RuleLine rest) throws NinepException {
    footprint.add(rest);
    List<Template> words = new ArrayList<>();
    while (rest.more()) {
      words.add(rest.wordToEndOfLine());
    }
    if (rest.leftQuoteOpen()) {
      warnings.accept(rest.about("unclosed quote; it is taken to end with the line"));
    }
    if (kind == RuleCommand.Kind.EDIT && words.size() > 1) {
      throw new NinepException("edit takes one file name; the variable editor names the editor");
    }
    return new RuleCommand(kind, List.copyOf(words));
  }

  private static Pattern find(Template name, RuleLine rest, FileKind kind) throws NinepException {
    return new Pattern.Find(name, rest.onlyComment() ? new Template(List.of()) : rest.word(), kind);
  }

  private static Pattern replace(Text old, RuleLine rest) throws NinepException {
    if (old.isEmpty() || old.length() > MAX_REPLACED || !rest.more()) {
      throw new NinepException(
          "replace takes a text of 1 to " + MAX_REPLACED + " bytes, and then its replacement");
    }
    return new Pattern.Replace(old, rest.word());
  }

  /** Plan 9 reads one word here, so people's files have comments after it. */
  private Pattern add(Template first, RuleLine rest) throws NinepException {
    List<Template> words = new ArrayList<>(List.of(pairs(first)));
    while (rest.more() && !rest.atRemark()) {
      words.add(pairs(rest.word()));
    }
    return new Pattern.Add(List.copyOf(words));
  }

  /** Checks now a word that no variable could turn into attributes later. */
  private static Template pairs(Template word) throws NinepException {
    if (word.parts().size() == 1 && word.parts().get(0) instanceof Template.Literal literal) {
      Attributes.ofWord(literal.text(), new BitSet());
    }
    return word;
  }

  private Text fix(Template word) throws NinepException {
    List<Text> parts = word.fixed(variables);
    if (parts.size() > 1) {
      footprint.add(Text.length(parts));
    }
    return Text.join(parts);
  }

  private Regexp regexp(Text source) throws NinepException {
    if (source.length() > limits.expression()) {
      throw NinepException.overLimit("bytes in an expression", limits.expression());
    }
    Regexp regexp = regexps.get(source);
    if (regexp == null) {
      footprint.add(2L * source.length());
      regexp = Regexp.compile(source.toString(), limits.nesting(), machines);
      regexps.put(source, regexp);
    }
    return regexp;
  }
}
