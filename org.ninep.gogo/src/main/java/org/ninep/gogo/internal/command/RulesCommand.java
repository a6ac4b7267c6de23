package org.ninep.gogo.internal.command;

import java.io.IOException;
import org.ninep.gogo.internal.io.InputLimits;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.RemoteFile;
import org.ninep.gogo.internal.io.StandardTree;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.gogo.internal.syntax.UsageException;
import org.ninep.plumber.RemotePlumber;
import org.ninep.protocol.NinepException;

/** Reads or writes {@code rules}. */
final class RulesCommand implements Subcommand {
  static final String SUMMARY = "Print the plumber's rules, or load others.";

  private static final Option APPEND =
      Option.flag("-a", "Add the file's rules after those in force.");
  private static final Operand FILE =
      Operand.word("FILE", "The rules to load, all or none; - is standard input.").optional();

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("rules", SUMMARY).with(APPEND, FILE);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    String file = given.find(FILE);
    if (file == null && given.has(APPEND)) {
      throw new UsageException("-a needs a file");
    } else if (file == null) {
      ServerOptions.tree(call, given, StandardTree.PLUMB).resolve("rules").copyTo(call.out());
      return;
    }
    RemotePlumber plumber = Plumb.connect(call, given);
    byte[] rules = call.read(file, InputLimits.whole());
    try {
      if (given.has(APPEND)) {
        plumber.addRules(rules);
      } else {
        plumber.replaceRules(rules);
      }
    } catch (NinepException e) {
      throw RemoteFile.renamed(e, "rules", file);
    }
  }
}
