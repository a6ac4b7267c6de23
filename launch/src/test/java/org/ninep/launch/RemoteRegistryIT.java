package org.ninep.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.launch.framework.Eventually.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.cs.RemoteConnectionServer;
import org.ninep.protocol.client.Remote;
import org.ninep.protocol.text.DialString;
import org.ninep.registry.RemoteRegistry;

/** The remote clients on a plain class path, while their server is killed and started again. */
@Timeout(180)
class RemoteRegistryIT {
  @Test
  void theClientsCarryOnAfterTheirServerIsKilled(@TempDir Path folder) throws Exception {
    BlockingQueue<String> heard = new LinkedBlockingQueue<>();
    BlockingQueue<IOException> cuts = new LinkedBlockingQueue<>();
    Path services = Files.writeString(folder.resolve("services"), "service=old kind=fixed\n");
    try (Product first = new Product(folder).start("--registry-db", "services");
        Product second = new Product(folder)) {
      Remote remote = Remote.at("unix!" + first.namespace.resolve("ninep")).withObserver(cuts::add);
      try (RemoteRegistry registry = new RemoteRegistry(remote);
          RemoteConnectionServer cs = new RemoteConnectionServer(remote)) {
        registry.register("tcp!192.0.2.1!80", Map.of("name", "web")).toCompletableFuture().get();
        registry
            .register("leased", Map.of("lease", "30"))
            .toCompletableFuture()
            .get()
            .update(Map.of("n", "1"))
            .toCompletableFuture()
            .get();
        registry.watch(
            Map.of("kind", "fixed"),
            change -> heard.add(change.kind() + " " + change.service().name()));
        assertThat(heard.take()).isEqualTo("ADD old");

        first.close();
        assertThat(cuts.take()).hasMessageContaining("unix!");
        Files.writeString(services, "service=fresh kind=fixed\n");
        second.start("--registry-db", "services");

        assertThat(List.of(heard.take(), heard.take())).containsExactly("ADD fresh", "REMOVE old");
        eventually(() -> assertThat(second.read("registry/index")).contains("80 name web\n"));
        assertThat(second.read("registry/leased")).isEqualTo("leased lease 30 n 1\n");
        assertThat(cs.translate("net!$web").toCompletableFuture().get())
            .containsExactly(DialString.parse("tcp!192.0.2.1!80"));
      }
      assertThat(second.read("registry/index")).doesNotContain("web");
    }
  }
}
