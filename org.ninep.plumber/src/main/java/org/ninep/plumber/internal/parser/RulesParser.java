package org.ninep.plumber.internal.parser;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.ninep.plumber.internal.limits.PlumberLimits;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.regexp.MachineCache;
import org.ninep.plumber.internal.rules.RuleCommand;
import org.ninep.plumber.internal.rules.RuleSetIndex;
import org.ninep.plumber.internal.rules.Rules;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.FileWatch.Stamp;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.FileLimit;
import org.ninep.protocol.text.SavedText;

/**
 * Reads rules that come in pieces, split anywhere, and adds them to some that it starts with. An
 * error says {@code file:line: cause}, and ends the parser's use. It reads the files that are
 * included, so it may block. One thread has it at a time.
 */
public final class RulesParser {
  /** Lines are decoded this many bytes at a time, since each is far larger as a string. */
  private static final int CHUNK = 8192;

  private static final int MAX_WARNINGS = 20;

  private final PlumberLimits limits;
  private final Library library;
  private final RulesFootprint footprint;
  private final Grammar grammar;
  private final RuleSets sets;
  private final Input top;
  private final ByteArrayOutputStream text = new ByteArrayOutputStream();
  private final List<String> warnings = new ArrayList<>();
  private final Map<Path, Stamp> files = new HashMap<>();
  private long bytesRead;

  /** Starts a text, which errors will call {@code name}, that follows {@code base}. */
  public RulesParser(
      String name, Rules base, PlumberLimits limits, Library library, MachineCache machines) {
    this.limits = limits;
    this.library = library;
    this.footprint = new RulesFootprint(base.footprint(), limits);
    this.grammar = new Grammar(base, limits, footprint, machines, this::warn);
    this.sets = new RuleSets(base);
    this.top = new Input(name, 0);
    Text old = base.text();
    text.writeBytes(old.toBytes());
    if (old.length() > 1 && old.at(old.length() - 2) != '\n') {
      text.write('\n');
    }
    bytesRead = text.size();
  }

  /** Takes the next piece, and checks each line that it completes. */
  public void write(byte[] piece) throws NinepException {
    top.write(piece);
  }

  /** Takes the whole of a file. */
  public void read(Path file) throws NinepException {
    write(content(file));
  }

  /** Takes the rules that are built in. */
  public void readBuiltIn() throws NinepException {
    write(library.defaults(grammar.variables));
  }

  /** Ends the text, and returns the rules that it started with and all that it has read. */
  public Rules finish(String source) throws NinepException {
    top.finish();
    sets.end();
    return new Rules(
        source,
        List.copyOf(sets.sets),
        new RuleSetIndex(sets.sets),
        Collections.unmodifiableMap(grammar.variables),
        Collections.unmodifiableSet(sets.ports),
        Text.of(text.toByteArray()),
        footprint.bytes());
  }

  /** Returns what was odd but was accepted. */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns each file that was read or looked for, as it was then. */
  public Map<Path, Stamp> files() {
    return files;
  }

  private void warn(String warning) {
    if (warnings.size() < MAX_WARNINGS) {
      warnings.add(warning);
    }
  }

  private void take(RuleLine line, int depth) throws NinepException {
    if (line.onlyComment()) {
      sets.end();
    } else {
      String variable = line.assignee();
      String object = variable == null ? line.keyword() : "";
      if (object.equals("include")) {
        include(line, depth);
        return;
      } else if (variable != null) {
        sets.end();
      }
      try {
        if (variable != null) {
          grammar.assign(variable, line);
        } else {
          rule(object, line);
        }
      } catch (NinepException e) {
        throw line.error(e);
      }
    }
    text.writeBytes(line.text.getBytes(UTF_8));
    text.write('\n');
  }

  private void rule(String object, RuleLine line) throws NinepException {
    String verb = line.keyword();
    Grammar.check(object, verb, line);
    switch (verb) {
      case "to" -> sets.add(line, grammar.port(line), limits.ports());
      case "start", "client", "window", "edit" ->
          sets.add(
              line, grammar.command(RuleCommand.Kind.valueOf(verb.toUpperCase(Locale.ROOT)), line));
      default -> sets.add(line, grammar.pattern(object, verb, line));
    }
  }

  private void include(RuleLine line, int depth) throws NinepException {
    Included included;
    try {
      if (depth >= limits.includeDepth()) {
        throw NinepException.overLimit("includes within includes", limits.includeDepth());
      }
      String name = line.onlyComment() ? "" : line.name();
      if (name.isEmpty() || !line.onlyComment()) {
        throw new NinepException("include takes one file name");
      }
      included = locate(name, Library.isBuiltIn(line.file));
    } catch (NinepException e) {
      throw line.error(e);
    }
    Input input = new Input(included.name, depth + 1);
    input.write(included.content.toBytes());
    input.finish();
  }

  private record Included(String name, Text content) {}

  /** Built-in rules include only each other, whatever lies in the working directory. */
  private Included locate(String name, boolean onlyBuiltIn) throws NinepException {
    for (Path file : onlyBuiltIn ? List.<Path>of() : library.candidates(name)) {
      Stamp before = Stamp.of(file);
      if (!Files.exists(file)) {
        files.putIfAbsent(file, before);
      } else if (!Files.isDirectory(file)) {
        return new Included(file.toString(), Text.of(content(file)));
      }
    }
    String stock = Library.stockName(name);
    byte[] builtIn = library.builtIn(stock, grammar.variables);
    if (builtIn == null) {
      throw new NinepException(
          "no file " + Printable.excerpt(name) + " to include", NinepException.ENOENT);
    }
    return new Included(Library.builtInName(stock), Text.of(builtIn));
  }

  private byte[] content(Path file) throws NinepException {
    files.putIfAbsent(file, Stamp.of(file));
    return new FileLimit("max.rules", limits.rules()).read(file);
  }

  /** A file that is being read. */
  private final class Input {
    private final String name;
    private final int depth;
    private final SavedText decoder;
    private int lines;

    Input(String name, int depth) {
      this.name = Printable.escape(name);
      this.depth = depth;
      this.decoder = new SavedText(this.name);
    }

    void write(byte[] piece) throws NinepException {
      for (int at = 0; at < piece.length; at += CHUNK) {
        byte[] chunk = Arrays.copyOfRange(piece, at, Math.min(piece.length, at + CHUNK));
        bytesRead += chunk.length;
        if (bytesRead > limits.rules()) {
          throw new RuleLine(name, lines + 1, "")
              .error(NinepException.overLimit("bytes of rules (max.rules)", limits.rules()));
        }
        takeAll(decoder.add(chunk));
      }
    }

    void finish() throws NinepException {
      takeAll(decoder.finish());
    }

    private void takeAll(List<String> decoded) throws NinepException {
      for (String written : decoded) {
        take(new RuleLine(name, ++lines, written), depth);
      }
    }
  }
}
