package org.ninep.registry.contract;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.server.Peer;
import org.ninep.protocol.server.Server;
import org.ninep.registry.internal.core.Limits;
import org.ninep.registry.internal.core.Services;
import org.ninep.registry.internal.tree.RegistryTree;
import org.ninep.registry.store.StoreProvider;

/** A registry on any store, served over 9P in this process. */
public final class TestRegistry implements AutoCloseable {
  public static final Limits LIMITS =
      new Limits(1_000_000, 10_000, 255, 64 << 10, 256 << 20, 16 << 20, 32 << 20, 16 << 20);

  public final ManualScheduler time = new ManualScheduler();
  public final Services services;

  private final Server server = new Server();
  private final ExecutorService worker = Executors.newSingleThreadExecutor();
  private final List<Client> clients = new CopyOnWriteArrayList<>();
  private final Map<String, Fid> roots = new HashMap<>();

  public TestRegistry(StoreProvider store) throws IOException {
    services = new Services(store, LIMITS, InstantSource.system(), time);
    server.mount("registry", new RegistryTree(services, "owner", worker));
  }

  /** Serves a registry that has a scheduler of its own. */
  public TestRegistry(Services services) throws IOException {
    this.services = services;
    server.mount("registry", new RegistryTree(services, "owner", worker));
  }

  /** Returns the root as the server's own user sees it, under some name. */
  public synchronized Fid as(String user) throws IOException {
    if (!roots.containsKey(user)) {
      roots.put(user, connect(Peer.owner()).attach(Credentials.of(user), "registry"));
    }
    return roots.get(user);
  }

  public Client connect(Peer peer) throws IOException {
    Client client = Client.inProcess(server, peer);
    clients.add(client);
    return client;
  }

  /** Opens a file as alice, and writes to it. */
  public Fid write(String file, String text) throws IOException {
    Fid fid = as("alice").open(file, OpenMode.ORDWR);
    write(fid, text);
    return fid;
  }

  public static void write(Fid fid, String text) throws IOException {
    fid.write(0, text.getBytes(UTF_8));
  }

  /** Writes to a file as alice, and closes it. */
  public void put(String file, String text) throws IOException {
    write(file, text).close();
  }

  public Fid open(String file) throws IOException {
    return as("alice").open(file, OpenMode.OREAD);
  }

  public String text(String file) throws IOException {
    try (Fid fid = open(file)) {
      return text(fid);
    }
  }

  public static String text(Fid fid) throws IOException {
    return new String(fid.readAll(), UTF_8);
  }

  /** Returns what one read gives. */
  public static String next(Fid fid) throws IOException {
    return new String(fid.read(0, 8192), UTF_8);
  }

  public void remove(String name) throws IOException {
    as("alice").walk(name).remove();
  }

  public long version() {
    return services.catalog().version();
  }

  public boolean has(String name) {
    return services.catalog().get(name) != null;
  }

  /** Waits until something is true of the registry, looking again after each change to it. */
  public void await(BooleanSupplier condition) throws InterruptedException {
    while (true) {
      long step = services.catalog().nextStep();
      CountDownLatch changed = new CountDownLatch(1);
      if (condition.getAsBoolean()) {
        return;
      } else if (services.catalog().await(step, changed::countDown)) {
        changed.await();
      }
    }
  }

  /** Stops as a crash does: the store goes before any file is closed. */
  @Override
  public void close() {
    services.close();
    clients.forEach(Client::close);
    server.close();
    worker.shutdown();
  }
}
