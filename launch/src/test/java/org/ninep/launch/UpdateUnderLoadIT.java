package org.ninep.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.launch.framework.Eventually.eventually;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Fid;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.framework.wiring.FrameworkWiring;

/**
 * Updates and refreshes each bundle while clients work. The framework is embedded here, since a
 * test inside it would be refreshed along with the packages that it imports.
 */
class UpdateUnderLoadIT {
  private static final Map<String, String> FILES =
      Map.of("registry", "index", "net", "cs", "plumb", "rules");

  @TempDir Path folder;
  private final AtomicBoolean running = new AtomicBoolean(true);
  private final Map<String, AtomicInteger> served = new ConcurrentHashMap<>();
  private final Set<String> disturbed = ConcurrentHashMap.newKeySet();

  /**
   * A refresh also restarts the bundles that import from the one refreshed: cs, for the registry.
   */
  @ParameterizedTest
  @CsvSource({
    "registry, registry net",
    "cs, net",
    "plumber, plumb",
    "listener, registry net plumb",
    "protocol, registry net plumb"
  })
  void theOthersKeepServingAndNothingLeaks(String name, String affected) throws Exception {
    Product product = new Product(folder);
    String rules = Files.writeString(folder.resolve("rules"), "plumb to edit\n").toString();
    Flags flags =
        Flags.parse(
            "--headless", "--no-dns", "-p", rules, "--namespace", product.namespace.toString());
    ExecutorService clients = Executors.newCachedThreadPool();
    try (Container container =
        new Container(Product.HOME, State.at(folder.resolve("state")), flags)) {
      container.start();
      FILES.forEach((tree, file) -> clients.execute(() -> load(product, tree, file)));
      awaitService();
      try (Client lingering = product.connect()) {
        Fid root = lingering.attach(Product.OWNER, "");
        for (Map.Entry<String, String> file : FILES.entrySet()) {
          root.open(file.getKey() + "/" + file.getValue(), OpenMode.OREAD);
        }
        WeakReference<ClassLoader> old = update(container.framework(), "org.ninep." + name);
        awaitService();
        assertThat(disturbed).isSubsetOf(affected.split(" "));
        eventually(
            () -> {
              System.gc();
              assertThat(old.get()).as("the class loader of the old revision").isNull();
            });
      } finally {
        running.set(false);
        clients.shutdown();
        assertThat(clients.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
      }
    }
    assertThat(product.namespace).isEmptyDirectory();
    eventually(
        () ->
            assertThat(Thread.getAllStackTraces().keySet())
                .map(Thread::getName)
                .noneMatch(thread -> thread.startsWith("ninep-")));
  }

  @Test
  void flagsAndFilesOutlastARestartOfConfigurationAdmin() throws Exception {
    Product product = new Product(folder);
    String rules = Files.writeString(folder.resolve("rules"), "plumb to edit\n").toString();
    Flags flags = Flags.parse("--no-dns", "-p", rules, "--namespace", product.namespace.toString());
    State state = State.at(folder.resolve("state"));
    try (Container container = new Container(Product.HOME, state, flags)) {
      container.start();
      update(container.framework(), "org.apache.felix.configadmin");
      Files.writeString(state.etc().resolve("org.ninep.cs.cfg"), "net = /later\n");
      eventually(() -> assertThat(product.ask("net/cs", "tcp!192.0.2.1!1")).startsWith("/later/"));
    }
  }

  private static WeakReference<ClassLoader> update(Bundle framework, String name) throws Exception {
    Bundle bundle =
        Stream.of(framework.getBundleContext().getBundles())
            .filter(b -> name.equals(b.getSymbolicName()))
            .findFirst()
            .orElseThrow();
    WeakReference<ClassLoader> old =
        new WeakReference<>(bundle.adapt(BundleWiring.class).getClassLoader());
    bundle.update();
    CountDownLatch refreshed = new CountDownLatch(1);
    framework
        .adapt(FrameworkWiring.class)
        .refreshBundles(List.of(bundle), event -> refreshed.countDown());
    refreshed.await();
    return old;
  }

  private void awaitService() throws Exception {
    served.clear();
    eventually(
        () ->
            assertThat(served)
                .hasSize(FILES.size())
                .allSatisfy((tree, count) -> assertThat(count).hasValueGreaterThan(20)));
  }

  private void load(Product product, String tree, String file) {
    while (running.get()) {
      try (Client client = product.connect()) {
        Fid root = client.attach(Product.OWNER, tree);
        while (running.get()) {
          try (Fid open = root.open(file, OpenMode.OREAD)) {
            open.readAll();
          }
          served.computeIfAbsent(tree, unused -> new AtomicInteger()).incrementAndGet();
        }
      } catch (IOException e) {
        disturbed.add(tree);
      }
    }
  }
}
