package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import org.ninep.gogo.internal.io.Console;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.gogo.internal.syntax.UsageException;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.text.Words;

/** Gives {@code .users} a verifier, so that the password never reaches the server. */
final class Adduser implements Subcommand {
  static final String SUMMARY = "Add a user, or change a user's password.";

  private static final Option FILE =
      Option.valued("-f", "FILE", "Take the new password from the first line of a file.");
  private static final Operand NAME = Operand.word("NAME", "The user.");

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("adduser", SUMMARY)
        .explain("At a terminal it asks for the password; otherwise it reads a line of input.")
        .with(FILE, UserFiles.DP9IK, NAME);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    // The server derives a dp9ik key, so that password does travel.
    boolean dp9ik = given.has(UserFiles.DP9IK);
    for (String address : dp9ik ? ServerOptions.rootAddresses(call, given) : List.<String>of()) {
      if (!address.matches("local|(unix|tls)!.*")) {
        throw new UsageException("--dp9ik sends the password, so it needs a unix! or tls! address");
      }
    }
    String name = given.value(NAME);
    Fid users = UserFiles.find(call, given).open(OpenMode.OWRITE);
    String password = password(call, name, given.value(FILE, "-"));
    String secret = dp9ik ? password : Credentials.verifier(password);
    users.write(0, (Words.join(List.of(name, secret)) + "\n").getBytes(UTF_8));
    users.clunk();
  }

  private static String password(Invocation call, String name, String file) throws IOException {
    Console console = call.console();
    if (!file.equals("-") || !console.readsTerminal()) {
      return LoginOptions.readPassword(call, file);
    }
    String password = LoginOptions.required(console.askSecret("New password for " + name + ": "));
    if (!password.equals(console.askSecret("Again: "))) {
      throw new NinepException("the passwords differ");
    }
    return password;
  }
}
