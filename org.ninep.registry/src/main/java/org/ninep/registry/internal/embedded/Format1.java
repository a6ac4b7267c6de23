package org.ninep.registry.internal.embedded;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ninep.protocol.NinepException;
import org.ninep.registry.store.Stored;
import org.slf4j.LoggerFactory;

/**
 * Reads the services of format 1: an H2 MVStore with a map {@code services}, each with a checksum,
 * and a map {@code about} with their count and the number of the commit.
 */
final class Format1 {
  private Format1() {}

  /**
   * Returns the services of the newest commit that is whole.
   *
   * @param leastCommit the number of a commit that is known to have been on disk
   */
  static List<Stored> read(Path path, long leastCommit) throws IOException {
    try (FileChannel file = FileChannel.open(path)) {
      MvStoreReader store = new MvStoreReader(file);
      List<MvStoreReader.Chunk> chunks = store.newestFirst();
      for (MvStoreReader.Chunk chunk : chunks) {
        // Each commit was synced before the next began, so a crash can have spoiled only the last.
        if (chunk.version() < chunks.get(0).version() - 1) {
          break;
        }
        try {
          Map<String, String> about = store.map(chunk, "about");
          if (Long.parseLong(about.getOrDefault("commit", "-1")) >= leastCommit) {
            return services(path, store.map(chunk, "services"), about);
          }
        } catch (NinepException | RuntimeException e) {
          LoggerFactory.getLogger(Format1.class).debug("{} is not whole in {}", chunk, path, e);
        }
      }
    }
    throw Ledger.damaged(path, "its last commit is not whole");
  }

  private static List<Stored> services(
      Path path, Map<String, String> sealed, Map<String, String> about) throws NinepException {
    List<Stored> services = new ArrayList<>();
    for (Map.Entry<String, String> entry : sealed.entrySet()) {
      Stored service = Stored.decode(Ledger.unseal(path, entry.getValue()));
      if (!service.name().equals(entry.getKey())) {
        throw Ledger.damaged(path, "a service is filed under the wrong name");
      }
      services.add(service);
    }
    if (!Integer.toString(services.size()).equals(about.get("count"))) {
      throw Ledger.damaged(path, "services are missing");
    }
    return services;
  }
}
