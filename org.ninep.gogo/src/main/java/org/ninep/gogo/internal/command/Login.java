package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Console;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.Mount;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.text.SavedText;
import picocli.CommandLine.Option;

/** The options that say whom to attach as, and how to prove it. */
final class Login {
  @Option(names = "--user", paramLabel = "NAME", order = 81, description = "Attach as this user.")
  @Nullable String user;

  @Option(names = "--password", order = 82, description = "Ask for the user's password.")
  boolean password;

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      order = 83,
      description = "Take it from the first line of a file; - is standard input.")
  @Nullable String passwordFile;

  @Option(
      names = "--cert",
      paramLabel = "FILE",
      order = 84,
      description = "Show this PEM certificate to a tls! server.")
  @Nullable String certificate;

  @Option(
      names = "--key",
      paramLabel = "FILE",
      order = 85,
      description = "The certificate's key, if it is in another file.")
  @Nullable String key;

  @Option(
      names = "--ca",
      paramLabel = "FILE",
      order = 86,
      description = "Trust these PEM certificates in place of Java's own.")
  @Nullable String authority;

  /**
   * Refuses the options, which would otherwise be ignored, if there is no address to use them on.
   */
  void refuse() throws Action.Misuse {
    if (password
        || user != null
        || passwordFile != null
        || certificate != null
        || key != null
        || authority != null) {
      throw new Action.Misuse("a user, password or certificate needs --address");
    }
  }

  /** Returns a tree on a server, having asked for the password if need be. */
  Mount mount(Context context, String address, String aname) throws IOException {
    if (key != null && certificate == null) {
      throw new Action.Misuse("--key needs --cert");
    }
    // A certificate names its user, and the empty name leaves that to the server.
    String name = user != null ? user : certificate != null && !hasPassword() ? "" : Host.user();
    Credentials credentials = Credentials.of(name);
    if (certificate != null) {
      credentials =
          credentials.withCertificate(
              context.file(certificate), context.file(key == null ? certificate : key));
    }
    if (authority != null) {
      credentials = credentials.withAuthority(context.file(authority));
    }
    if (passwordFile != null) {
      credentials = credentials.withPassword(readPassword(context, passwordFile));
    } else if (password) {
      credentials =
          credentials.withPassword(
              required(context.console().askSecret("Password for " + name + ": ")));
    }
    return new Mount(address, aname, credentials);
  }

  private boolean hasPassword() {
    return password || passwordFile != null;
  }

  /** Reads the first line of a file, or the next line of standard input. */
  static String readPassword(Context context, String file) throws IOException {
    if (!file.equals("-")) {
      List<String> lines = SavedText.lines(file, context.read(file));
      return required(lines.isEmpty() ? null : lines.get(0));
    }
    Console console = context.console();
    return required(
        console.readsTerminal() ? console.askSecret("Password: ") : Console.readLine(console.in()));
  }

  static String required(@Nullable String password) throws NinepException {
    if (password == null || password.isEmpty()) {
      throw new NinepException("the password is empty");
    }
    return password;
  }
}
