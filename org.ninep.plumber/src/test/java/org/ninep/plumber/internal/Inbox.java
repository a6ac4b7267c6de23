package org.ninep.plumber.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import org.ninep.plumber.internal.ports.Demand;
import org.ninep.plumber.internal.ports.Reader;

/** Writes down what a reader is given: each message, and {@code lost N} for a gap. */
public final class Inbox implements Demand {
  public final List<String> got = new ArrayList<>();
  public byte[] last;

  /** Returns all that waits for a reader. Afterwards the reader has no demand that counts. */
  public static List<String> drain(Reader reader) {
    Inbox inbox = new Inbox();
    for (int seen = -1; seen < inbox.got.size(); reader.read(inbox)) {
      seen = inbox.got.size();
    }
    inbox.withdrawn = true;
    return inbox.got;
  }

  private boolean withdrawn;

  @Override
  public int count() {
    return Integer.MAX_VALUE;
  }

  @Override
  public boolean accept(byte[] bytes) {
    last = bytes;
    return !withdrawn && got.add(new String(bytes, UTF_8));
  }

  @Override
  public boolean lose(long messages) {
    return !withdrawn && got.add("lost " + messages);
  }
}
