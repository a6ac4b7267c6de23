package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.Place;
import org.ninep.gogo.internal.io.Tree;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Words;
import picocli.CommandLine.Option;

/** A command of the registry. */
abstract class RegistryAction extends ServerAction {
  private static final Set<String> CONTROL_FILES =
      Set.of("new", "index", "find", "event", ".changes", ".status", ".backup");

  @Option(
      names = "-m",
      paramLabel = "MNTPT",
      order = 70,
      description = "Use the registry mounted here, not at /mnt/registry.")
  @Nullable String mountPoint;

  final Place registry(Context context) throws IOException {
    return directory(context, Tree.REGISTRY, mountPoint);
  }

  /** Returns a service's file. A name must not lead to any other. */
  static Place service(Place registry, String name) throws NinepException {
    if (name.isEmpty()
        || name.contains("/")
        || name.equals(".")
        || name.equals("..")
        || CONTROL_FILES.contains(name)) {
      throw new NinepException(Printable.excerpt(name) + " is not the name of a service");
    }
    return registry.resolve(name);
  }

  /** Makes one write, since the registry takes each write for a whole request. */
  static void request(Fid file, String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    if (bytes.length > file.iounit()) {
      throw NinepException.overLimit("bytes in one request", file.iounit());
    }
    file.write(0, bytes);
  }

  static void checkPairs(List<String> words) throws Misuse {
    if (words.size() % 2 != 0) {
      throw new Misuse(
          "no value for the attribute " + Printable.excerpt(words.get(words.size() - 1)));
    }
  }

  final List<String> serviceNames(Context context) throws IOException {
    return registry(context).list().stream()
        .map(Stat::name)
        .filter(name -> !CONTROL_FILES.contains(name))
        .toList();
  }

  /** Returns the attributes in use, or the values of the one that {@code pairs} ends with. */
  final Set<String> completePairs(Context context, List<String> pairs) throws IOException {
    Set<String> found = new HashSet<>();
    for (String line : registry(context).resolve("index").lines()) {
      List<String> words = Words.split(line);
      for (int i = 1; i + 1 < words.size(); i += 2) {
        if (pairs.size() % 2 == 0) {
          found.add(words.get(i));
        } else if (words.get(i).equals(pairs.get(pairs.size() - 1))) {
          found.add(words.get(i + 1));
        }
      }
    }
    return found;
  }
}
