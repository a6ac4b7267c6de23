package org.ninep.gogo.internal.command;

import java.io.IOException;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.JsonLine;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.Syntax;

/** Reads the file of users. */
final class UsersCommand implements Subcommand {
  static final String SUMMARY = "List the users who have a password.";

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("users", SUMMARY).with(UserFiles.DP9IK, JSON);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    for (String name : UserFiles.names(call, given)) {
      if (given.has(JSON)) {
        call.out().json(JsonLine.object("name", name));
      } else {
        call.out().line(name);
      }
    }
  }
}
