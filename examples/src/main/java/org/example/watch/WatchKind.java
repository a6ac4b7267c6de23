package org.example.watch;

import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.ninep.protocol.client.Remote;
import org.ninep.registry.RemoteRegistry;

/**
 * Prints the services of one kind, and then each change to them, through restarts of the server.
 */
public final class WatchKind {
  private WatchKind() {}

  /** Takes a kind and, for a server other than this user's own, its address. */
  public static void main(String[] args) throws InterruptedException {
    if (args.length < 1 || args.length > 2) {
      System.err.println("usage: WatchKind KIND [ADDRESS]");
      System.exit(2);
    }
    Remote server = args.length == 2 ? Remote.at(args[1]) : Remote.local();
    try (RemoteRegistry registry = new RemoteRegistry(server)) {
      registry.watch(
          Map.of("kind", args[0]),
          change -> System.out.println(change.kind() + " " + change.service().name()));
      new CountDownLatch(1).await();
    }
  }
}
