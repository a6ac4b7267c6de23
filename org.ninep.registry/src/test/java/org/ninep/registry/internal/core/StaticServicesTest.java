package org.ninep.registry.internal.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.text.SavedText;
import org.ninep.registry.contract.TestRegistry;

class StaticServicesTest {
  private static final String DB =
      "service=a place='Café St James''s'\n\tspare\nsys=x\nservice=b\n";

  private final TestRegistry registry = new TestRegistry(new MemoryStore());

  StaticServicesTest() throws IOException {}

  @AfterEach
  void stop() {
    registry.close();
  }

  private List<String> load(byte[] file) throws IOException {
    return StaticServices.parse("db", SavedText.lines("db", file)).load(registry.services, "owner");
  }

  private List<String> load(String text) throws IOException {
    return load(text.getBytes(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
  void aFileGivesTheSameServicesHoweverItWasSaved(String charset) throws IOException {
    assertThat(load(DB.replace("\n", " \r\n").strip().getBytes(Charset.forName(charset))))
        .isEmpty();
    assertThat(registry.text("index")).isEqualTo("a place 'Café St James''s' spare ''\nb\n");
  }

  @Test
  void eachBadEntryIsReportedWithItsLineAndTheRestIsLoaded() throws IOException {
    registry.put("new", "kept persist 1");
    assertThat(load("service=a\nservice='x\nservice=new\nservice=a n=2\nservice=kept\nservice=z\n"))
        .containsExactly(
            "db:2: unclosed quote in \"'x\"",
            "db:3: bad service name \"new\"",
            "db:4: the name \"a\" is taken by an earlier entry",
            "db:5: the name \"kept\" is taken by a service of \"alice\"");
    assertThat(registry.text("index")).isEqualTo("kept persist 1\na\nz\n");
  }

  @Test
  void aFloodOfProblemsIsCutShort() throws IOException {
    assertThat(load("service=new\n".repeat(100))).hasSize(21).endsWith("db: 80 more problems");
  }

  @Test
  void anotherFileChangesOnlyWhatDiffers() throws IOException {
    load("service=same\nservice=changed a=1\nservice=gone\n");
    Fid changes = registry.open(".changes");
    load("service=same\nservice=changed b=2\nservice=added\n");
    assertThat(TestRegistry.next(changes))
        .isEqualTo("4 remove gone\n5 change changed b 2\n6 add added\n");
  }

  @Test
  void aLineThatIsNotTextIsReportedAndTheRestIsLoaded(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("db"), "service=a\nservice=\0\n x=1\nservice=z\n");
    assertThat(StaticServices.read(file, 1 << 20).load(registry.services, "owner"))
        .singleElement()
        .asString()
        .startsWith(file + ":2: NUL");
    assertThat(registry.text("index")).isEqualTo("a\nz\n");
  }

  @Test
  void aLeaseDoesNotEndAStaticService() throws IOException {
    assertThat(load("service=a lease=1\nservice=b lease=long\n")).isEmpty();
    registry.time.pass(2);
    assertThat(registry.text("index")).isEqualTo("a lease 1\nb lease long\n");
  }

  @Test
  void aFileThatIsEndlessOrWouldFillTheHeapIsRefused(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("db"), "service=a\n".repeat(1000));
    assertThatThrownBy(() -> StaticServices.read(file, 50_000))
        .hasMessageEndingWith("50000 bytes of heap (max.database.bytes)");
    assertThatThrownBy(() -> StaticServices.read(Path.of("/dev/zero"), 50_000))
        .hasMessageContaining("max.database.bytes");
  }
}
