package org.ninep.protocol.server;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.auth.Login;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;

/** An afid that carries the bytes of its connection's {@link Login}. */
final class LoginFile extends AuthFile {
  private final LoginExchange exchange;

  LoginFile(Mechanisms mechanisms, Stat stat, Peer peer, String aname) throws NinepException {
    super(mechanisms, stat, peer, aname);
    exchange = new LoginExchange(stat.uid());
    unread = ByteBuffer.wrap(mechanisms.login(peer).code().greeting());
  }

  @Override
  User user(String claim, String attachName) throws NinepException {
    checkProved(attachName);
    return new User(Peer.provedUser(requireNonNull(exchange.user()), claim).name(), false);
  }

  @Override
  void take(Write request) throws NinepException {
    if (unread.remaining() > LONGEST_MESSAGE) {
      throw NinepException.overLimit("unread bytes of authentication", LONGEST_MESSAGE);
    }
    Mechanisms.Offer<Login> offer = mechanisms.login(peer);
    mechanisms.step(offer, peer, stat().uid(), request, () -> step(offer.code(), request.data()));
  }

  private boolean step(Login login, byte[] bytes) throws IOException {
    failed = true;
    byte[] output = exchange.advance(login, bytes);
    unread = ByteBuffer.allocate(unread.remaining() + output.length).put(unread).put(output).flip();
    proved = exchange.user() != null;
    failed = false;
    return proved;
  }
}
