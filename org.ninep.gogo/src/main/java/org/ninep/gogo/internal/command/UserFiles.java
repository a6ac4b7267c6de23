package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.List;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.RemoteFile;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.text.Words;

/** The files in a server's root that hold its users. */
final class UserFiles {
  static final Option DP9IK =
      Option.flag("--dp9ik", "Work on the users who log in from 9front, at a p9any! address.");

  private UserFiles() {}

  /** Connects, and finds the file that the options choose. */
  static RemoteFile find(Invocation call, Arguments given) throws IOException {
    RemoteFile root = ServerOptions.root(call, given);
    if (given.has(DP9IK) && !root.resolve(".dp9ik").exists()) {
      throw new NinepException(
          "you have no dp9ik users to keep here; start the server with --listen 'p9any!HOST!PORT'");
    }
    return root.resolve(given.has(DP9IK) ? ".dp9ik" : ".users");
  }

  static List<String> names(Invocation call, Arguments given) throws IOException {
    return Words.split(String.join("\n", find(call, given).lines()));
  }
}
