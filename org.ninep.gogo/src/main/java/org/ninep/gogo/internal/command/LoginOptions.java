package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Console;
import org.ninep.gogo.internal.io.InputLimits;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.MountSource;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.gogo.internal.syntax.UsageException;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.text.SavedText;

/** The options that say whom to attach as, and how to prove it. */
final class LoginOptions {
  private static final int LONGEST_PASSWORD_FILE = 1 << 20;

  private static final Option USER = Option.valued("--user", "NAME", "Log in as this user.");
  private static final Option PASSWORD = Option.flag("--password", "Ask for the user's password.");
  private static final Option PASSWORD_FILE =
      Option.valued(
          "--password-file",
          "FILE",
          "Take the password from the first line of a file; - is standard input.");
  private static final Option CERTIFICATE =
      Option.valued("--cert", "FILE", "Show this PEM certificate to a tls! server.");
  private static final Option KEY =
      Option.valued("--key", "FILE", "The certificate's key, if it is in another file.");
  private static final Option AUTHORITY =
      Option.valued("--ca", "FILE", "Trust these PEM certificates in place of Java's own.");

  static final Syntax.OptionGroup GROUP =
      new Syntax.OptionGroup(
          "Logging in", List.of(USER, PASSWORD, PASSWORD_FILE, CERTIFICATE, KEY, AUTHORITY));

  private LoginOptions() {}

  /** Refuses the options, which would be ignored, when there is no address to use them on. */
  static void refuse(Arguments given) throws UsageException {
    for (Option option : GROUP.options()) {
      if (given.has(option)) {
        throw new UsageException(option.name() + " needs --address");
      }
    }
  }

  /** Returns a tree on a server, having asked for the password if need be. */
  static MountSource source(Invocation call, Arguments given, List<String> addresses, String aname)
      throws IOException {
    String certificate = given.find(CERTIFICATE);
    String authority = given.find(AUTHORITY);
    String passwordFile = given.find(PASSWORD_FILE);
    if (given.has(KEY) && certificate == null) {
      throw new UsageException("--key needs --cert");
    }
    // A certificate names its user, and the empty name leaves that to the server.
    boolean named = certificate != null && passwordFile == null && !given.has(PASSWORD);
    String user = given.value(USER, named ? "" : Host.user());
    Credentials credentials = Credentials.of(user);
    if (certificate != null) {
      credentials =
          credentials.withCertificate(
              existing(call, certificate), existing(call, given.value(KEY, certificate)));
    }
    if (authority != null) {
      credentials = credentials.withAuthority(existing(call, authority));
    }
    if (passwordFile != null) {
      credentials = credentials.withPassword(readPassword(call, passwordFile));
    } else if (given.has(PASSWORD)) {
      String prompt = "Password for " + user + ": ";
      credentials = credentials.withPassword(required(call.console().askSecret(prompt)));
    }
    return new MountSource(MountSource.dialStrings(addresses), aname, credentials);
  }

  /** A command that waits for its server would otherwise wait for a misspelt file too. */
  private static Path existing(Invocation call, String name) throws NinepException {
    Path file = call.file(name);
    if (Files.notExists(file)) {
      throw new NinepException(name + ": no such file");
    }
    return file;
  }

  /** Reads the first line of a file, or the next line of standard input. */
  static String readPassword(Invocation call, String file) throws IOException {
    if (!file.equals("-")) {
      List<String> lines = SavedText.lines(file, call.read(file, LONGEST_PASSWORD_FILE));
      return required(lines.isEmpty() ? null : lines.get(0));
    }
    Console console = call.console();
    return required(
        console.readsTerminal()
            ? console.askSecret("Password: ")
            : InputLimits.readLine(console.in()));
  }

  static String required(@Nullable String password) throws NinepException {
    if (password == null || password.isEmpty()) {
      throw new NinepException("the password is empty");
    }
    return password;
  }
}
