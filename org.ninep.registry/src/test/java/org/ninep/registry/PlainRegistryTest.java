package org.ninep.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.client.Remote;
import org.ninep.protocol.file.QueryFile;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Stats;
import org.ninep.protocol.tree.Write;

/** The clients against a registry that has only the files of registry(4), as Inferno's does. */
class PlainRegistryTest {
  private final Server server = new Server();
  private final Map<String, String> lines = new ConcurrentSkipListMap<>();
  private final Remote remote = Remote.local().withDialer(Dialer.of(server));

  @BeforeEach
  void serve() throws IOException {
    Stat stat = Stats.directory("/", 0555);
    Node find = QueryFile.of("find", (user, query) -> String.join("", lines.values()));
    Node add =
        Node.file(
            Stats.file("new", 0666),
            () ->
                new Handle() {
                  @Override
                  public void write(Write request) throws IOException {
                    throw new NinepException("duplicate service name");
                  }
                });
    Node root =
        new Node() {
          @Override
          public Stat stat() {
            return stat;
          }

          @Override
          public Node walk(String name) throws IOException {
            String line = name.equals("index") ? "" : lines.get(name);
            if (name.equals("find") || name.equals("new")) {
              return name.equals("find") ? find : add;
            } else if (line == null) {
              throw NinepException.notFound();
            }
            return Node.text(Stats.file(name, 0444).withOwner("glenda"), () -> line);
          }
        };
    server.mount("registry", () -> root);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void aWatchFindsTheChangesByAsking() throws Exception {
    BlockingQueue<Change> heard = new LinkedBlockingQueue<>();
    lines.put("a", "a note 'two\nlines'\n");
    try (RemoteRegistry registry = new RemoteRegistry(remote)) {
      Service first = new Service("a", "glenda", Map.of("note", "two\nlines"));
      assertThat(registry.find(Map.of("note", "*"))).containsExactly(first);
      registry.watch(Map.of("note", "*"), heard::add);
      assertThat(heard.take()).isEqualTo(new Change(0, Change.Kind.ADD, first));
      lines.put("a", "a note 2\n");
      assertThat(heard.take().line()).isEqualTo("0 change a note 2");
      lines.clear();
      assertThat(heard.take().line()).isEqualTo("0 remove a");
    }
  }

  @Test
  void itsWordsForATakenNameAreUnderstood() {
    try (RemoteRegistry registry = new RemoteRegistry(remote)) {
      assertThatThrownBy(() -> registry.register("a", Map.of()).toCompletableFuture().join())
          .hasMessageContaining("the name \"a\" is taken");
    }
  }
}
