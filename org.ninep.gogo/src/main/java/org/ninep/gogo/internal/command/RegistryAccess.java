package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.RemoteFile;
import org.ninep.gogo.internal.io.StandardTree;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.UsageException;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.registry.RegistryFiles;
import org.ninep.registry.Service;

/** What the registry's commands have in common: reaching it, and naming what is in it. */
final class RegistryAccess {
  private RegistryAccess() {}

  /** Connects once, and finds the registry's directory. */
  static RemoteFile directory(Invocation call, Arguments given) throws IOException {
    return ServerOptions.tree(call, given, StandardTree.REGISTRY);
  }

  /** Connects once. */
  static RegistryFiles files(Invocation call, Arguments given) throws IOException {
    return new RegistryFiles(ServerOptions.walk(call, given, StandardTree.REGISTRY));
  }

  /** Puts the service's name in a refusal, and says so in full if there is none of that name. */
  static NinepException about(String name, NinepException refusal) {
    String text =
        refusal.errno() == NinepException.ENOENT
            ? "no service " + Printable.excerpt(name) + "; regquery lists those that there are"
            : name + ": " + refusal.getMessage();
    return new NinepException(text, refusal.errno());
  }

  /** Returns pairs as a map, in which a later value replaces an earlier one. */
  static Map<String, String> attributes(List<String> pairs) {
    Map<String, String> attributes = new LinkedHashMap<>();
    for (int i = 0; i < pairs.size(); i += 2) {
      attributes.put(pairs.get(i), pairs.get(i + 1));
    }
    return attributes;
  }

  /** Returns pairs as a filter. Two values of one attribute could never both match. */
  static Map<String, String> filter(List<String> pairs) throws UsageException {
    Map<String, String> filter = attributes(pairs);
    for (int i = 0; i < pairs.size(); i += 2) {
      if (!pairs.get(i + 1).equals(filter.get(pairs.get(i)))) {
        throw new UsageException("two values for the attribute " + Printable.excerpt(pairs.get(i)));
      }
    }
    return filter;
  }

  /** Returns the choices for a {@code NAME}, an {@code ATTR} or a part of a pair. */
  static Set<String> complete(Invocation call, LineParser line, String start) throws IOException {
    Set<String> found = new HashSet<>();
    if (!(line.expected() instanceof Operand operand)) {
      return found;
    }
    Consumer<Service> collect =
        service -> {
          if (operand.label().equals("NAME")) {
            found.add(service.name());
          } else if (line.attribute() != null) {
            Optional.ofNullable(service.attributes().get(line.attribute())).ifPresent(found::add);
          } else if (start.contains("=")) {
            service.attributes().forEach((attribute, value) -> found.add(attribute + "=" + value));
          } else {
            found.addAll(service.attributes().keySet());
          }
        };
    files(call, line.partial()).find(List.of(), collect);
    return found;
  }
}
