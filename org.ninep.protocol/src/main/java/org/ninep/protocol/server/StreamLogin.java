package org.ninep.protocol.server;

import java.nio.ByteBuffer;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.auth.Login;
import org.ninep.protocol.message.Framer;
import org.ninep.protocol.tree.Write;

/**
 * A {@link Login} that starts a connection, before any 9P. It belongs to the session's thread, but
 * for the exchange, which is lent to each step.
 */
final class StreamLogin {
  private final Session session;
  private final Mechanisms mechanisms;
  private final Peer peer;
  private final Mechanisms.Offer<Login> offer;
  private final LoginExchange exchange = new LoginExchange("");
  private boolean busy;

  StreamLogin(Session session, Mechanisms mechanisms, Peer peer, Mechanisms.Offer<Login> offer) {
    this.session = session;
    this.mechanisms = mechanisms;
    this.peer = peer;
    this.offer = offer;
  }

  /** Returns whether a step is under way, so that the client's bytes must wait. */
  boolean isBusy() {
    return busy;
  }

  /** Starts a step on whatever has arrived. */
  void take(Framer input) {
    Step step = new Step(input.takeAll());
    if (step.bytes.length > 0) {
      busy = true;
      try {
        mechanisms.step(
            offer, peer, "", step, () -> step.output = exchange.advance(offer.code(), step.bytes));
      } catch (NinepException e) {
        step.fail(e);
      }
    }
  }

  /** The client's bytes, in the shape that {@link Mechanisms} paces. */
  private final class Step implements Write {
    final byte[] bytes;
    byte[] output = {};

    Step(byte[] bytes) {
      this.bytes = bytes;
    }

    @Override
    public long offset() {
      return 0;
    }

    @Override
    public byte[] data() {
      return bytes;
    }

    @Override
    public void done() {
      session.post(
          () -> {
            busy = false;
            session.write(ByteBuffer.wrap(output));
            String user = exchange.user();
            if (user != null) {
              session.loggedIn(peer.loggedInAs(user), exchange.unused());
            }
          });
    }

    @Override
    public void fail(Throwable error) {
      try {
        byte[] refusal = offer.code().refusal();
        session.post(() -> session.write(ByteBuffer.wrap(refusal)));
      } finally {
        session.drop(NinepException.from(error).getMessage());
      }
    }

    @Override
    public void suspend() {}

    @Override
    public boolean resume() {
      return true;
    }
  }
}
