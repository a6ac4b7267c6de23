package org.ninep.gogo.internal.command;

import java.io.IOException;
import org.ninep.gogo.internal.io.Context;
import picocli.CommandLine.Command;

/** Reads {@code .users}. */
@Command(header = Summaries.USERS, customSynopsis = "users [-m MNTPT]")
final class Users extends RootAction {
  @Override
  void run(Context context) throws IOException {
    for (String name : names(users(context))) {
      context.out().line(name);
    }
  }
}
