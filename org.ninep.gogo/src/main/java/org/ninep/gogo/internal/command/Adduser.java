package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import org.ninep.gogo.internal.io.Console;
import org.ninep.gogo.internal.io.Context;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.text.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Gives {@code .users} a verifier, so that the password never reaches the server. */
@Command(
    header = Summaries.ADDUSER,
    customSynopsis = "adduser [-m MNTPT] [-f FILE] NAME",
    description = "At a terminal it asks for the password; otherwise it reads a line of input.")
final class Adduser extends RootAction {
  @Option(
      names = "-f",
      paramLabel = "FILE",
      order = 1,
      description = "Take the new password from the first line of a file.")
  String file = "-";

  @Parameters(paramLabel = "NAME", description = "The user.")
  String name = "";

  @Override
  void run(Context context) throws IOException {
    Fid users = users(context).open(OpenMode.OWRITE);
    String verifier = Credentials.verifier(password(context));
    users.write(0, (Words.join(List.of(name, verifier)) + "\n").getBytes(UTF_8));
    users.close();
  }

  private String password(Context context) throws IOException {
    Console console = context.console();
    if (!file.equals("-") || !console.readsTerminal()) {
      return Login.readPassword(context, file);
    }
    String password = Login.required(console.askSecret("New password for " + name + ": "));
    if (!password.equals(console.askSecret("Again: "))) {
      throw new NinepException("the passwords differ");
    }
    return password;
  }
}
