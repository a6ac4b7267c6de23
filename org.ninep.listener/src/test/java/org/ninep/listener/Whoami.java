package org.ninep.listener;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Remote;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.User;

/** A tree that remembers who attached last. */
final class Whoami implements FileTree {
  private volatile User last;

  @Override
  public Node root() {
    return Node.directory(
        Stat.of(0, "/", Stat.DMDIR | 0555, "x"),
        Node.text(Stat.of(1, "big", 0444, "x"), () -> "x".repeat(1_000_000)));
  }

  @Override
  public boolean admits(User user) {
    last = user;
    return true;
  }

  User last() {
    return last;
  }

  User ask(String address, Credentials credentials) throws IOException {
    try (Client client = Remote.at(address).withCredentials(credentials).attach().client()) {
      return last;
    }
  }

  /** Tries until something gives a value with no exception, and returns that. */
  static <T> T eventually(Callable<T> attempt) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
    while (true) {
      try {
        return attempt.call();
      } catch (IOException | AssertionError notYet) {
        assertThat(System.nanoTime() - deadline).as(notYet.toString()).isNegative();
        Thread.sleep(50);
      }
    }
  }
}
