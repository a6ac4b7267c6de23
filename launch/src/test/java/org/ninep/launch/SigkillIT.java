package org.ninep.launch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Fid;

/**
 * Kills the server during concurrent writes. {@code -Dninep.kills=50} makes the loop a long one.
 */
class SigkillIT {
  private static final int WRITERS = 8;

  /** For each service, the lines that it may have: the last acknowledged, and one under way. */
  private final Map<String, Set<String>> allowed = new ConcurrentHashMap<>();

  private final AtomicLong version = new AtomicLong();
  private final AtomicLong acknowledged = new AtomicLong();

  @Test
  @Timeout(value = 30, unit = TimeUnit.MINUTES)
  void noAcknowledgedWriteIsLostAndTheVersionNeverGoesBack(@TempDir Path folder) throws Exception {
    int kills = Integer.getInteger("ninep.kills", 4);
    Random random = new Random(kills);
    ExecutorService threads = Executors.newFixedThreadPool(WRITERS);
    for (int round = 0; round <= kills; round++) {
      List<Future<?>> writers = new ArrayList<>();
      try (Product product = new Product(folder)) {
        check(product.start());
        Semaphore progress = new Semaphore(0);
        for (int i = 0; i < WRITERS && round < kills; i++) {
          String prefix = "r" + round + "w" + i + "n";
          Client client = product.connect();
          writers.add(threads.submit(() -> write(client, prefix, progress)));
        }
        assertThat(
                progress.tryAcquire(
                    round < kills ? 1 + random.nextInt(1000) : 0, 1, TimeUnit.MINUTES))
            .isTrue();
      }
      for (Future<?> writer : writers) {
        writer.get();
      }
    }
    threads.shutdown();
    System.out.printf("%d kills, %d acknowledged writes, none lost%n", kills, acknowledged.get());
  }

  private void check(Product product) throws IOException {
    Map<String, String> index =
        product
            .read("registry/index")
            .lines()
            .collect(Collectors.toMap(line -> line.split(" ")[0], line -> line));
    assertThat(allowed.keySet()).containsAll(index.keySet());
    allowed.replaceAll(
        (name, lines) -> {
          assertThat(index.getOrDefault(name, "")).as(name).isIn(lines);
          return Set.of(index.getOrDefault(name, ""));
        });
    try (Client client = product.connect()) {
      assertThat((long) client.attach(Product.OWNER, "registry").qid().version())
          .isGreaterThanOrEqualTo(version.get());
    }
  }

  private Void write(Client client, String prefix, Semaphore progress) throws NinepException {
    try (client) {
      Fid root = client.attach(Product.OWNER, "registry");
      for (int i = 0; ; i++) {
        String name = prefix + i;
        Fid file = root.open("new", OpenMode.OWRITE);
        change(
            name,
            name + " persist 1",
            progress,
            () -> file.write(0, (name + " persist 1").getBytes(UTF_8)));
        change(
            name,
            name + " persist 1 n " + i,
            progress,
            () -> file.write(0, ("n " + name.substring(prefix.length())).getBytes(UTF_8)));
        if (i % 2 == 0) {
          change(name, "", progress, file::remove);
        }
        file.close();
        version.accumulateAndGet(root.stat().qid().version(), Math::max);
      }
    } catch (NinepException refusal) {
      throw refusal;
    } catch (IOException killed) {
      return null;
    }
  }

  private void change(String name, String line, Semaphore progress, Closeable request)
      throws IOException {
    allowed.put(name, Set.of(line, allowed.getOrDefault(name, Set.of("")).iterator().next()));
    request.close();
    allowed.put(name, Set.of(line));
    acknowledged.incrementAndGet();
    progress.release();
  }
}
