package org.ninep.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.ninep.benchmarks.RegistryLoads.NAMES;
import static org.ninep.benchmarks.RegistryLoads.WIDTH;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.ZooKeeper;

/** The registry's loads on a ZooKeeper server, through its own client's asynchronous calls. */
record ZooKeeperLoads(String address) {
  private static final byte[] DESCRIPTION = RegistryLoads.DESCRIPTION.getBytes(UTF_8);

  List<Workload> all() {
    return List.of(
        new Workload(RegistryLoads.CHURN, this::churn),
        new Workload(RegistryLoads.LOOK_UP, this::lookUp),
        new Workload(RegistryLoads.DURABLE, this::durable));
  }

  private List<Load> churn(Workload.Opened opened) throws Exception {
    ZooKeeper client = connect(opened);
    return List.of(
        () -> {
          together(
              (i, done) ->
                  client.create(
                      "/churn" + i,
                      DESCRIPTION,
                      ZooDefs.Ids.OPEN_ACL_UNSAFE,
                      CreateMode.EPHEMERAL,
                      (code, path, context, name) -> done.accept(code),
                      null));
          return together(
              (i, done) ->
                  client.delete(
                      "/churn" + i, -1, (code, path, context) -> done.accept(code), null));
        });
  }

  private List<Load> lookUp(Workload.Opened opened) throws Exception {
    ZooKeeper client = connect(opened);
    for (int i = 0; i < NAMES; i++) {
      client.create("/name" + i, DESCRIPTION, ZooDefs.Ids.OPEN_ACL_UNSAFE, CreateMode.EPHEMERAL);
    }
    Random random = new Random(1);
    return List.of(
        () ->
            together(
                (i, done) ->
                    client.getData(
                        "/name" + random.nextInt(NAMES),
                        false,
                        (code, path, context, data, stat) -> done.accept(code),
                        null)));
  }

  private List<Load> durable(Workload.Opened opened) throws Exception {
    List<Load> clients = new ArrayList<>();
    for (int i = 0; i < WIDTH; i++) {
      ZooKeeper client = connect(opened);
      String path =
          client.create(
              "/durable",
              DESCRIPTION,
              ZooDefs.Ids.OPEN_ACL_UNSAFE,
              CreateMode.PERSISTENT_SEQUENTIAL);
      clients.add(
          () -> {
            client.setData(
                path, (RegistryLoads.DESCRIPTION + " at " + System.nanoTime()).getBytes(UTF_8), -1);
            return 1;
          });
    }
    return clients;
  }

  private static int together(BiConsumer<Integer, IntConsumer> call) throws Exception {
    CountDownLatch answered = new CountDownLatch(WIDTH);
    AtomicInteger failure = new AtomicInteger();
    for (int i = 0; i < WIDTH; i++) {
      call.accept(
          i,
          code -> {
            failure.compareAndSet(0, code);
            answered.countDown();
          });
    }
    answered.await();
    if (failure.get() != 0) {
      throw KeeperException.create(KeeperException.Code.get(failure.get()));
    }
    return WIDTH;
  }

  private ZooKeeper connect(Workload.Opened opened) throws Exception {
    CountDownLatch connected = new CountDownLatch(1);
    ZooKeeper client =
        new ZooKeeper(
            address,
            30_000,
            event -> {
              if (event.getState() == Watcher.Event.KeeperState.SyncConnected) {
                connected.countDown();
              }
            });
    opened.add(
        () -> {
          try {
            client.close();
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        });
    if (!connected.await(30, TimeUnit.SECONDS)) {
      throw new IOException("ZooKeeper did not start");
    }
    return client;
  }
}
