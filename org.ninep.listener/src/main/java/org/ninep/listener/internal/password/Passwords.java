package org.ninep.listener.internal.password;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.listener.internal.file.Followed;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.file.ControlFile;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.SecretsFile;
import org.ninep.protocol.support.scram.Scram;
import org.ninep.protocol.text.FileLimit;
import org.ninep.protocol.text.Words;
import org.ninep.protocol.tree.Node;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Offers SCRAM while there is a user, and has the file {@code /.users}, through which the owner
 * changes them. With no users Tauth is refused, which is what tells plan9port's clients to attach
 * without it.
 */
public final class Passwords implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Passwords.class);

  private final Server server;

  // Guarded by this.
  private @Nullable Users users;
  private Server.@Nullable Registration offer;

  /** A file of users, and what it held when it was last good. */
  public record Users(
      SecretsFile<Scram.Verifier> file, Followed<Map<String, Scram.Verifier>> known) {
    /** Reads the file, which need not exist. */
    public static Users read(Path path, FileLimit limit) throws NinepException {
      SecretsFile<Scram.Verifier> file = new SecretsFile<>(path, limit, Scram.Verifier::parse);
      return new Users(file, Followed.read("users", List.of(file.path()), file::read));
    }
  }

  /** Starts with no file of users. */
  public Passwords(Server server) {
    this.server = server;
  }

  /** Changes the file of users, or does without one. */
  public synchronized void use(@Nullable Users chosen) {
    if (users != null) {
      users.known().close();
    }
    users = chosen;
    if (chosen != null) {
      chosen.known().follow(this::review);
    }
    review();
  }

  /** Returns the file that lists the users' names, and through which they are changed. */
  public Node file() {
    return new ControlFile(Stat.of(0, ".users", 0666, Host.user()))
        .reading(this::names)
        .otherwise((user, words) -> edit(words));
  }

  @Override
  public void close() {
    use(null);
  }

  private synchronized Users users() throws NinepException {
    if (users == null) {
      throw new NinepException("the listener has no users file: set its key users");
    }
    return users;
  }

  /** A login does not wait for the watch to see that a user was added or removed. */
  private Map<String, Scram.Verifier> known() {
    try {
      return users().known().refresh();
    } catch (NinepException noFile) {
      return Map.of();
    }
  }

  private synchronized void review() {
    boolean wanted = users != null && !users.known().get().isEmpty();
    if (!wanted && offer != null) {
      offer.close();
      offer = null;
    } else if (wanted && offer == null) {
      try {
        offer = server.offer(Scram.NAME, new ScramAuthenticator(this::known));
      } catch (NinepException taken) {
        LOG.warn("the users' passwords are not offered: {}", taken.getMessage());
      }
    }
  }

  private String names() {
    return known().keySet().stream().map(name -> Words.quote(name) + "\n").collect(joining());
  }

  /** {@code NAME VERIFIER} sets a user, and {@code NAME} removes one. */
  private void edit(List<String> words) throws NinepException {
    Users edited = users();
    switch (words.size()) {
      case 1 -> edited.file().remove(words.get(0));
      case 2 -> edited.file().put(words.get(0), Scram.Verifier.parse(words.get(1)));
      default -> throw new NinepException("expected NAME VERIFIER, or NAME to remove a user");
    }
    edited.known().reread();
  }
}
