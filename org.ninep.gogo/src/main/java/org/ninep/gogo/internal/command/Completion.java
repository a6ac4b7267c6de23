package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.MountTable;
import org.ninep.protocol.support.Printable;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * What could stand at the end of a half-typed command.
 *
 * @param words the choices, other than the host's files
 * @param files whether one of the host's files could
 */
public record Completion(List<String> words, boolean files) {
  /** Nothing. */
  public static final Completion NONE = new Completion(List.of(), false);

  /** Returns the options of a command, each with its description. */
  public static Map<String, String> options(String command) {
    Map<String, String> options = new LinkedHashMap<>();
    for (OptionSpec option :
        Commands.parser(command, Commands.create(command)).getCommandSpec().options()) {
      for (String name : option.hidden() ? new String[0] : option.names()) {
        options.put(name, option.description()[0]);
      }
    }
    return options;
  }

  /**
   * Completes an argument of the context's command. It may read from the servers in the mount
   * table, but never dials an address that is still being typed, or asks for a password.
   *
   * @param before the arguments that come first
   * @param start what has been typed of this one
   */
  public static Completion of(Context context, List<String> before, String start)
      throws IOException {
    Action action = Commands.create(context.command());
    CommandLine parser = Commands.parser(context.command(), action);
    CommandSpec spec = parser.getCommandSpec();
    spec.parser().collectErrors(true);
    boolean remote = parser.parseArgs(before.toArray(new String[0])).hasMatchedOption("--address");
    OptionSpec option =
        before.isEmpty() ? null : spec.optionsMap().get(before.get(before.size() - 1));
    List<? extends ArgSpec> next =
        option != null && option.arity().max() > 0 ? List.of(option) : spec.positionalParameters();
    String label = next.isEmpty() ? "" : next.get(0).paramLabel();
    if (label.equals("FILE") || label.equals("WDIR") || label.equals("DATA")) {
      return new Completion(List.of(), true);
    } else if (remote) {
      return NONE;
    }
    Collection<String> words;
    if (label.equals("MNTPT") || label.equals("NET")) {
      words = context.mounts().entries().stream().map(MountTable.Entry::path).toList();
    } else if (label.equals("DST") && action instanceof Plumb plumb) {
      words = plumb.ports(context);
    } else {
      words =
          next.isEmpty() || next.get(0).isOption() ? List.of() : action.complete(context, start);
    }
    return new Completion(
        words.stream()
            .filter(word -> word.startsWith(start) && Printable.escape(word).equals(word))
            .distinct()
            .sorted()
            .toList(),
        false);
  }
}
