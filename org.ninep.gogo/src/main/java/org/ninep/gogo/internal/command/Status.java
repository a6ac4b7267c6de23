package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.Place;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Prints the {@code .status} of a server and of its trees. */
@Command(
    header = Summaries.STATUS,
    customSynopsis = "status [-m MNTPT] [TREE]...",
    description = "Each line is a tree's name, a key and its values.")
final class Status extends RootAction {
  private static final String SERVER = "server";

  @Parameters(
      paramLabel = "TREE",
      description = "Only these; server is the listeners and connections.")
  List<String> trees = new ArrayList<>();

  @Override
  void run(Context context) throws IOException {
    Place root = root(context);
    List<String> names = trees.isEmpty() ? all(root) : trees;
    int width = names.stream().mapToInt(String::length).max().orElse(0);
    boolean found = false;
    for (String name : names) {
      Place status = (name.equals(SERVER) ? root : root.resolve(name)).resolve(".status");
      // A tree may have no status, or be closed to this user.
      if (trees.isEmpty() && !status.exists()) {
        continue;
      }
      found = true;
      try {
        for (String line : status.lines()) {
          context.out().line(name + " ".repeat(width - name.length() + 2) + line);
        }
      } catch (NinepException e) {
        context.fail(e.getMessage());
      }
    }
    if (!found) {
      throw new NinepException(root.name() + " has no .status");
    }
  }

  private static List<String> all(Place root) throws IOException {
    List<String> names = new ArrayList<>(List.of(SERVER));
    root.list().stream().filter(Stat::isDirectory).map(Stat::name).sorted().forEach(names::add);
    return names;
  }

  @Override
  Collection<String> complete(Context context, String start) throws IOException {
    return all(root(context));
  }
}
