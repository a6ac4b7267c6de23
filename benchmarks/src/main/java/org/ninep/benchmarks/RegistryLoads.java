package org.ninep.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.ninep.protocol.OpenMode;

/** Loads for the registry at an address. {@link ZooKeeperLoads} has the same ones. */
record RegistryLoads(String address) {
  static final String CHURN = "register + unregister, 32 in flight";
  static final String LOOK_UP = "look up by name, 32 in flight";
  static final String DURABLE = "durable writes, 32 clients";
  static final String DESCRIPTION = "kind web zone z1";
  static final int WIDTH = 32;
  static final int NAMES = 1000;

  List<Workload> all() {
    return List.of(
        new Workload(CHURN, this::churn),
        new Workload(LOOK_UP, this::lookUp),
        new Workload(DURABLE, this::durable));
  }

  List<Load> churn(Workload.Opened opened) throws IOException {
    Link link = opened.add(new Link(address));
    return List.of(
        () -> {
          for (int fid = 1; fid <= WIDTH; fid++) {
            link.open(fid, "new", OpenMode.OWRITE).write(fid, "churn" + fid + " " + DESCRIPTION);
          }
          link.await(3 * WIDTH);
          for (int fid = 1; fid <= WIDTH; fid++) {
            link.clunk(fid);
          }
          link.await(WIDTH);
          return WIDTH;
        });
  }

  private List<Load> lookUp(Workload.Opened opened) throws IOException {
    Link holder = opened.add(new Link(address));
    for (int i = 0; i < NAMES; i++) {
      holder.write(holder.open("new", OpenMode.OWRITE), "name" + i + " " + DESCRIPTION).await(1);
    }
    Link link = opened.add(new Link(address));
    Random random = new Random(1);
    return List.of(
        () -> {
          for (int fid = 1; fid <= WIDTH; fid++) {
            link.open(fid, "name" + random.nextInt(NAMES), OpenMode.OREAD)
                .read(fid, 0, 8000)
                .clunk(fid);
          }
          link.await(4 * WIDTH);
          return WIDTH;
        });
  }

  private List<Load> durable(Workload.Opened opened) throws IOException {
    List<Load> clients = new ArrayList<>();
    for (int i = 0; i < WIDTH; i++) {
      Link link = opened.add(new Link(address));
      int fid = link.open("new", OpenMode.OWRITE.withRemoveOnClose(true));
      link.write(fid, "durable" + i + " persist 1 " + DESCRIPTION).await(1);
      clients.add(
          () -> {
            link.write(fid, "at " + System.nanoTime()).await(1);
            return 1;
          });
    }
    return clients;
  }
}
