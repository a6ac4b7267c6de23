package org.ninep.launch;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.UnaryOperator;
import org.apache.felix.utils.properties.InterpolationHelper;
import org.apache.felix.utils.properties.TypedProperties;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.text.FileLimit;
import org.ninep.protocol.text.SavedText;

/**
 * One reading of a configuration file. The syntax is File Install's, and its library parses it;
 * this adds the decoding of files as people save them, and the line that each key is on.
 */
final class SettingsFile {
  private static final FileLimit LIMIT =
      new FileLimit("-Dninep.max.cfg", Math.max(0, Long.getLong("ninep.max.cfg", 1 << 20)));
  private static final char NO_BREAK_SPACE = 0xa0;

  private final Path file;
  private final Map<String, Object> values = new LinkedHashMap<>();
  private final Map<String, Integer> lineNumbers = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();

  private SettingsFile(Path file) {
    this.file = file;
  }

  /** Reads a file. {@code variables} gives the value of a {@code ${name}}, or null. */
  static SettingsFile read(Path file, UnaryOperator<@Nullable String> variables)
      throws NinepException {
    SettingsFile settings = new SettingsFile(file);
    byte[] content = LIMIT.read(file);
    try {
      if (content.length > 0 && content[0] == '<') {
        settings.parseXml(content, variables);
      } else {
        settings.parse(SavedText.lines(file.toString(), content), variables);
      }
    } catch (NinepException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new NinepException(file + ": " + Log.describe(e));
    }
    return settings;
  }

  Map<String, Object> values() {
    return values;
  }

  List<String> warnings() {
    return warnings;
  }

  /** Returns {@code file:line} for a key that the file sets. */
  String place(String key) {
    return lineNumbers.containsKey(key) ? file + ":" + lineNumbers.get(key) : file.toString();
  }

  private void parse(List<String> saved, UnaryOperator<@Nullable String> variables)
      throws IOException {
    List<String> lines = saved.stream().map(SettingsFile::trimmed).toList();
    for (int first = 0, last = 0; first < lines.size(); first = ++last) {
      while (last + 1 < lines.size() && !isComment(lines.get(first)) && goesOn(lines.get(last))) {
        last++;
      }
      locate(String.join("\n", lines.subList(first, last + 1)), first + 1);
    }
    String text = String.join("\n", lines);
    TypedProperties parsed =
        new TypedProperties(
            (unused, key, name) -> {
              String value = variables.apply(name);
              if (value == null && !text.contains("${" + name + ":")) {
                warnOfUnset(key, name);
              }
              return value;
            });
    parsed.load(new StringReader(text));
    values.putAll(parsed);
  }

  private void parseXml(byte[] content, UnaryOperator<@Nullable String> variables)
      throws IOException {
    Properties parsed = new Properties();
    parsed.loadFromXML(new ByteArrayInputStream(content));
    Map<String, String> strings = new HashMap<>();
    parsed.forEach((key, value) -> strings.put(key.toString(), value.toString()));
    InterpolationHelper.performSubstitution(strings, variables::apply);
    values.putAll(strings);
  }

  private void locate(String setting, int number) throws IOException {
    Properties one = new Properties();
    try {
      one.load(new StringReader(setting));
    } catch (IllegalArgumentException e) {
      throw new NinepException(
          file + ":" + number + ": \\u needs four hex digits; write a backslash as \\\\");
    }
    for (String key : one.stringPropertyNames()) {
      Integer earlier = lineNumbers.put(key, number);
      if (earlier != null) {
        warnings.add(place(key) + ": " + key + " is set again, so line " + earlier + " is ignored");
      }
    }
  }

  private void warnOfUnset(String key, String name) {
    String hint = System.getenv(name) == null ? "" : "; did you mean ${env:" + name + "}?";
    String warning = place(key) + ": ${" + name + "} has no value" + hint;
    if (!warnings.contains(warning)) {
      warnings.add(warning);
    }
  }

  /** Text that is pasted from a web page has no-break spaces, which look like any others. */
  private static String trimmed(String line) {
    int equals = line.indexOf('=');
    char[] chars = line.toCharArray();
    for (int i = 0; i < chars.length && (i <= equals || isSpace(chars[i])); i++) {
      chars[i] = chars[i] == NO_BREAK_SPACE ? ' ' : chars[i];
    }
    int end = chars.length;
    while (end > 0 && isSpace(chars[end - 1])) {
      end--;
    }
    return new String(chars, 0, end).stripLeading();
  }

  private static boolean isSpace(char c) {
    return c == NO_BREAK_SPACE || Character.isWhitespace(c);
  }

  private static boolean isComment(String line) {
    return line.startsWith("#") || line.startsWith("!");
  }

  private static boolean goesOn(String line) {
    int end = line.length();
    while (end > 0 && line.charAt(end - 1) == '\\') {
      end--;
    }
    return (line.length() - end) % 2 == 1;
  }
}
