package org.ninep.plumber.internal.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Text;

/**
 * Does {@code findfile}, {@code findsource} and {@code finddir} for one message: it takes a name as
 * people and tools write one, and gives an absolute path. It belongs to the thread that is routing
 * the message.
 */
final class FileFinder {
  /** How often one message may ask the file system, a listing counting once. */
  static final int MAX_CHECKS = 4096;

  private static final int MAX_LISTED = 1024;

  /** A pattern is kept with its folders, so a long one counts for more than one check. */
  private static final int BYTES_PER_CHECK = 256;

  /** Longer than any path that a system accepts. */
  private static final int MAX_NAME = 3 * 4096;

  private static final Text FILE_URL = Text.of("file:/");
  private static final List<Text> HOMES = List.of(Text.of("~"), Text.of("$HOME"));
  private static final Text AUTHORITY = Text.of("//");
  private static final String ESCAPED_BY_SHELLS = " !\"#$&'()*,;<=>?[\\]^`{|}";

  private final FileChecks files;
  private final Map<Text, List<String>> listings = new HashMap<>();
  private final Map<Text, List<Text>> expansions = new HashMap<>();
  private int checks;

  FileFinder(FileChecks files) {
    this.files = files;
  }

  /**
   * Returns the path of the first file that a name can mean.
   *
   * @param folders where a relative name is looked for, with colons between them; empty for {@code
   *     wdir} alone
   */
  @Nullable Text find(Text written, Text folders, Text wdir, FileKind kind) {
    if (written.isEmpty() || written.length() > MAX_NAME || written.startsWith(AUTHORITY)) {
      return null;
    }
    Text name = spelledOut(written);
    Text found = locate(name, folders, wdir, kind);
    if (found == null && name.contains('%')) {
      found = locate(percentDecoded(name), folders, wdir, kind);
    }
    if (found == null && name.contains('\\')) {
      found = locate(unescaped(name), folders, wdir, kind);
    }
    return found;
  }

  /** Returns a name without its {@code file://host}, {@code ~} or {@code $HOME}. */
  Text spelledOut(Text name) {
    for (Text home : HOMES) {
      if (name.startsWith(home) && (name.equals(home) || name.at(home.length()) == '/')) {
        return Text.join(List.of(files.home(), name.slice(home.length(), name.length())));
      }
    }
    if (!name.startsWith(FILE_URL)) {
      return name;
    }
    Text path = name.slice(FILE_URL.length() - 1, name.length());
    int start = 0;
    if (path.startsWith(AUTHORITY)) {
      for (start = AUTHORITY.length(); start < path.length() && path.at(start) != '/'; ) {
        start++;
      }
    }
    return start == path.length() ? name : path.slice(start, path.length());
  }

  private @Nullable Text locate(Text name, Text folders, Text wdir, FileKind kind) {
    if (name.startsWith('/')) {
      return check(name, kind);
    } else if (folders.isEmpty()) {
      return wdir.startsWith('/') ? check(joined(wdir, name), kind) : null;
    }
    for (String folder : folders.toString().split(":", -1)) {
      for (Text match : existing(folder, wdir)) {
        Text found = check(joined(match, name), kind);
        if (found != null) {
          return found;
        }
      }
    }
    return null;
  }

  private @Nullable Text check(Text path, FileKind kind) {
    boolean directory = kind == FileKind.DIRECTORY;
    if (checks >= MAX_CHECKS || (!directory && path.at(path.length() - 1) == '/')) {
      return null;
    }
    checks++;
    Text clean = FileNames.clean(path);
    boolean found = files.exists(clean, directory);
    return found && (kind != FileKind.SOURCE || files.isSource(clean)) ? clean : null;
  }

  /** Each frame of a stack trace is looked for in the same folders, most of which do not exist. */
  private List<Text> existing(String pattern, Text wdir) {
    Text spelled = spelledOut(Text.of(pattern));
    Text key = Text.join(List.of(wdir, Text.of("\n"), spelled));
    List<Text> folders = expansions.get(key);
    if (folders == null && checks < MAX_CHECKS) {
      checks += 1 + key.length() / BYTES_PER_CHECK;
      folders = new ArrayList<>();
      for (Text path : expand(spelled.toString(), wdir)) {
        if (check(path, FileKind.DIRECTORY) != null) {
          folders.add(path);
        }
      }
      expansions.put(key, folders);
    }
    return folders == null ? List.of() : folders;
  }

  /** Returns the folders that a pattern stands for. Each of its elements may have one star. */
  private List<Text> expand(String pattern, Text wdir) {
    Text base = pattern.startsWith("/") ? Text.of("/") : wdir;
    List<Text> paths = base.startsWith('/') ? List.of(base) : List.of();
    for (String element : pattern.split("/", -1)) {
      int star = element.indexOf('*');
      List<Text> longer = new ArrayList<>();
      for (Text path : paths) {
        for (String name : star < 0 ? List.of(element) : listing(path)) {
          if ((star < 0 || fits(name, element, star)) && longer.size() < MAX_CHECKS - checks) {
            longer.add(FileNames.under(path, Text.of(name)));
          }
        }
      }
      paths = longer;
    }
    return paths;
  }

  private static boolean fits(String name, String element, int star) {
    return !name.startsWith(".")
        && name.length() >= element.length() - 1
        && name.startsWith(element.substring(0, star))
        && name.endsWith(element.substring(star + 1));
  }

  private List<String> listing(Text directory) {
    List<String> names = listings.get(directory);
    if (names == null && checks < MAX_CHECKS) {
      names = files.names(directory, MAX_LISTED);
      // The names are kept, so many count for more than few.
      checks += 1 + names.size() / 16;
      listings.put(directory, names);
    }
    return names == null ? List.of() : names;
  }

  private static Text joined(Text folder, Text name) {
    return Text.join(List.of(folder, Text.of("/"), name));
  }

  /**
   * Takes a backslash as git's before an octal byte, a shell's before a sign, and else Windows'.
   */
  private static Text unescaped(Text name) {
    byte[] bytes = new byte[name.length()];
    int size = 0;
    for (int at = 0; at < name.length(); at++) {
      if (name.at(at) != '\\' || at + 1 == name.length()) {
        bytes[size++] = name.at(at);
        continue;
      }
      String next = name.slice(at + 1, Math.min(at + 4, name.length())).toString();
      if (next.matches("[0-3][0-7][0-7]")) {
        bytes[size++] = (byte) Integer.parseInt(next, 8);
        at += next.length();
      } else if (ESCAPED_BY_SHELLS.indexOf(next.charAt(0)) >= 0) {
        bytes[size++] = name.at(++at);
      } else {
        bytes[size++] = '/';
      }
    }
    return Text.of(bytes).slice(0, size);
  }

  private static Text percentDecoded(Text name) {
    byte[] bytes = new byte[name.length()];
    int size = 0;
    for (int at = 0; at < name.length(); at++) {
      if (name.at(at) == '%'
          && at + 2 < name.length()
          && HexFormat.isHexDigit(name.at(at + 1))
          && HexFormat.isHexDigit(name.at(at + 2))) {
        bytes[size++] = (byte) HexFormat.fromHexDigits(name.slice(at + 1, at + 3).toString());
        at += 2;
      } else {
        bytes[size++] = name.at(at);
      }
    }
    return Text.of(bytes).slice(0, size);
  }
}
