package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.JsonLine;
import org.ninep.gogo.internal.io.RemoteFile;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.text.Words;

/** Prints the {@code .status} of a server and of its trees. */
final class StatusCommand implements Subcommand {
  static final String SUMMARY = "Print the server's version, listeners, trees and counters.";

  private static final String SERVER = "server";
  private static final Operand TREES =
      Operand.words("TREE", "Only these; server is the process and its connections.").optional();

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("status", SUMMARY)
        .explain("Each line is a tree's name, a key and its values.")
        .with(JSON, TREES);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    RemoteFile root = ServerOptions.root(call, given);
    List<String> names = given.has(TREES) ? given.values(TREES) : all(root);
    int width = names.stream().mapToInt(String::length).max().orElse(0);
    boolean found = false;
    for (String name : names) {
      RemoteFile status = (name.equals(SERVER) ? root : root.resolve(name)).resolve(".status");
      // A tree may have no status, or be closed to this user.
      if (!given.has(TREES) && !status.exists()) {
        continue;
      }
      found = true;
      try {
        for (String line : status.lines()) {
          if (!given.has(JSON)) {
            call.out().line(name + " ".repeat(width - name.length() + 2) + line);
          } else if (!line.isBlank()) {
            call.out().json(json(name, line));
          }
        }
      } catch (NinepException e) {
        call.fail(e.getMessage());
      }
    }
    if (!found) {
      throw new NinepException(root.name() + " has no .status");
    }
  }

  private static Map<String, Object> json(String tree, String line) {
    List<String> words;
    try {
      words = Words.split(line);
    } catch (NinepException prose) {
      words = List.of(line.strip().split("\\s+"));
    }
    return JsonLine.object(
        "tree", tree, "key", words.get(0), "values", words.subList(1, words.size()));
  }

  private static List<String> all(RemoteFile root) throws IOException {
    List<String> names = new ArrayList<>(List.of(SERVER));
    root.list().stream().filter(Stat::isDirectory).map(Stat::name).sorted().forEach(names::add);
    return names;
  }

  @Override
  public Collection<String> complete(Invocation call, LineParser line, String start)
      throws IOException {
    return TREES.equals(line.expected())
        ? all(ServerOptions.root(call, line.partial()))
        : List.of();
  }
}
