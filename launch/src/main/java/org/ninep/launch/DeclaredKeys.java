package org.ninep.launch;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.ninep.gogo.internal.syntax.Spelling;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/**
 * The keys that one of ninep's bundles declares with Metatype. They are read from its jar, because
 * a file is checked before its bundle starts, and an optional bundle may never be installed.
 */
final class DeclaredKeys {
  private final Map<String, String> types = new HashMap<>();

  private DeclaredKeys() {}

  static DeclaredKeys of(Path jar) throws IOException {
    DeclaredKeys keys = new DeclaredKeys();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().startsWith("OSGI-INF/metatype/") && !entry.isDirectory()) {
          keys.read(zip.getInputStream(entry));
        }
      }
    } catch (XMLStreamException e) {
      throw new IOException(jar + ": " + e.getMessage(), e);
    }
    return keys;
  }

  private void read(InputStream metatype) throws XMLStreamException {
    XMLStreamReader xml = XMLInputFactory.newDefaultFactory().createXMLStreamReader(metatype);
    while (xml.hasNext()) {
      if (xml.next() == XMLStreamReader.START_ELEMENT && xml.getLocalName().equals("AD")) {
        types.put(xml.getAttributeValue(null, "id"), xml.getAttributeValue(null, "type"));
      }
    }
  }

  /**
   * Returns a warning for each key that is not declared, or whose value looks like a mistake.
   *
   * @throws NinepException for a value of the wrong type. Declarative Services would take {@code
   *     yes} for false, and name neither the key nor the value of a bad number.
   */
  List<String> check(SettingsFile file) throws NinepException {
    List<String> warnings = new ArrayList<>();
    for (Map.Entry<String, Object> setting : file.values().entrySet()) {
      String key = setting.getKey();
      String type = types.get(key);
      if (type != null) {
        String what = file.place(key) + ": " + key;
        String value = setting.getValue().toString();
        checkType(what, type, value);
        if (value.matches("([\"']).*\\1")) {
          warnings.add(what + " has quotes, which are taken as part of its value");
        } else if (value.contains(" #") || value.contains("\t#")) {
          warnings.add(what + " includes the text from # on; a comment needs a line of its own");
        }
      } else if (!key.startsWith("service.") && !key.endsWith(".target")) {
        String hint = Spelling.hint(key, types.keySet().stream().sorted().toList());
        warnings.add(file.place(key) + ": " + Printable.excerpt(key) + " is not a setting" + hint);
      }
    }
    return warnings;
  }

  private static void checkType(String what, String type, String value) throws NinepException {
    String found = ", not " + Printable.excerpt(value);
    if (type.equals("Boolean") && !value.matches("(?i)true|false")) {
      throw new NinepException(what + " must be true or false" + found);
    }
    try {
      if (type.equals("Integer")) {
        Integer.parseInt(value);
      } else if (type.equals("Long")) {
        Long.parseLong(value);
      }
    } catch (NumberFormatException e) {
      boolean digits = value.matches("[-+]?\\d+");
      long most = type.equals("Long") ? Long.MAX_VALUE : Integer.MAX_VALUE;
      throw new NinepException(
          what
              + " must be a whole number "
              + (digits ? "up to " + most : "in plain digits")
              + found);
    }
  }
}
