package org.ninep.registry.internal.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.ninep.protocol.NinepException;
import org.ninep.registry.contract.ManualScheduler;
import org.ninep.registry.contract.TestRegistry;
import org.ninep.registry.internal.catalog.CatalogEntry;
import org.ninep.registry.internal.catalog.Entries;
import org.ninep.registry.internal.catalog.Pairs;
import org.ninep.registry.store.Stored;

/** Any text is refused with a cause, or is accepted and reads back as itself. */
class TextFuzzTest {
  private static Services registry() throws IOException {
    return new Services(
        new MemoryStore(), TestRegistry.LIMITS, InstantSource.system(), new ManualScheduler());
  }

  @FuzzTest(maxDuration = "3m")
  void description(byte[] data) throws IOException {
    Services services = registry();
    List<String> words;
    try {
      words = Descriptions.words(data, services.limits());
      if (words.isEmpty()) {
        return;
      }
      services.register("alice", words.get(0), words.subList(1, words.size())).join();
    } catch (NinepException | CompletionException e) {
      assertThat(NinepException.from(e).errno()).isNotEqualTo(NinepException.EIO);
      assertThat(services.catalog().version()).isZero();
      return;
    }
    CatalogEntry entry = services.catalog().get(words.get(0));
    List<String> read = Descriptions.words(entry.line(), services.limits());
    assertThat(new String(entry.line(), UTF_8).lines()).hasSize(1);
    assertThat(read.get(0)).isEqualTo(words.get(0));
    assertThat(Pairs.toMap(read.subList(1, read.size())))
        .isEqualTo(Pairs.toMap(words.subList(1, words.size())));
    assertThat(Stored.decode(entry.stored().encode())).isEqualTo(entry.stored());
  }

  @FuzzTest(maxDuration = "3m")
  void backup(byte[] data) throws IOException {
    String text = Backup.HEADER + "service=a owner=b persist=1 " + new String(data, UTF_8);
    String exported;
    try {
      exported = importAndExport(text);
    } catch (NinepException e) {
      assertThat(e).hasMessageStartingWith("f:");
      return;
    }
    assertThat(importAndExport(exported)).isEqualTo(exported);
  }

  @FuzzTest(maxDuration = "3m")
  void stored(byte[] data) throws IOException {
    Stored service;
    try {
      service = Stored.decode(new String(data, UTF_8));
    } catch (NinepException e) {
      assertThat(e).hasMessageFindingMatch("^(not a stored service|unclosed quote)");
      return;
    }
    assertThat(Stored.decode(service.encode())).isEqualTo(service);
  }

  private static String importAndExport(String text) throws IOException {
    Services services = registry();
    BackupTest.parse(text, services.limits()).importInto(services).join();
    StringBuilder exported = new StringBuilder(Backup.HEADER);
    Entries all = services.catalog().all();
    for (CatalogEntry entry = all.from(0); entry != null; entry = all.from(entry.id() + 1)) {
      exported.append(Backup.text(entry.stored()));
    }
    return exported.toString();
  }
}
