package org.ninep.listener.internal.password;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.scram.Scram;
import org.ninep.protocol.text.Words;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;

/**
 * Offers SCRAM while there is a user, and serves {@code /.users}, through which the owner changes
 * them. With no users Tauth is refused, which is what tells plan9port's clients to attach without
 * it.
 */
public final class Passwords implements FileTree, AutoCloseable {
  private final Server server;

  // Guarded by this.
  private Optional<UsersFile> users = Optional.empty();
  private Server.@Nullable Registration offer;
  private Server.@Nullable Registration file;

  /** Starts with no file of users. */
  public Passwords(Server server) {
    this.server = server;
  }

  /** Changes the file of users, or does without one. */
  public synchronized void use(Optional<UsersFile> chosen) throws NinepException {
    users = chosen;
    if (file == null) {
      file = server.mount(".users", this);
    }
    withdrawOffer();
    review();
  }

  @Override
  public Node root() {
    return Node.file(Stat.of(0, ".users", 0666, Host.user()), Editor::new);
  }

  @Override
  public boolean admits(User user) {
    return user.hostOwner();
  }

  @Override
  public synchronized void close() {
    withdrawOffer();
    if (file != null) {
      file.close();
    }
  }

  private synchronized UsersFile users() throws NinepException {
    return users.orElseThrow(
        () -> new NinepException("the listener has no users file: set its key users"));
  }

  private synchronized void review() throws NinepException {
    if (users.isEmpty() || users.get().read().isEmpty()) {
      withdrawOffer();
    } else if (offer == null) {
      offer = server.offer(Scram.NAME, new ScramAuthenticator(users.get()));
    }
  }

  private void withdrawOffer() {
    if (offer != null) {
      offer.close();
      offer = null;
    }
  }

  /**
   * Reads the names. A write of {@code NAME VERIFIER} sets a user, and {@code NAME} removes one.
   */
  private final class Editor implements Handle {
    @Override
    public void read(Read request) throws NinepException {
      StringBuilder names = new StringBuilder();
      users().read().keySet().forEach(name -> names.append(Words.quote(name)).append('\n'));
      request.replyFrom(names.toString().getBytes(UTF_8));
    }

    @Override
    public void write(Write request) throws NinepException {
      List<String> words = Words.split(new String(request.data(), UTF_8));
      switch (words.size()) {
        case 1 -> users().remove(words.get(0));
        case 2 -> users().put(words.get(0), Scram.Verifier.parse(words.get(1)));
        default -> throw new NinepException("expected NAME VERIFIER, or NAME to remove a user");
      }
      review();
      request.done();
    }
  }
}
