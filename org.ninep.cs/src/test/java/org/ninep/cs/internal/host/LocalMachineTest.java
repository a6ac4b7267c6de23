package org.ninep.cs.internal.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalMachineTest {
  @Test
  void theServicesFileGivesNamesAndAliasesAndIsFollowed(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("services");
    Machine machine = new LocalMachine(file);
    assertThat(machine.port("tcp", "www")).isEmpty();

    Files.writeString(file, "# old 1/tcp\nhttp\t80/tcp www # web\nwww 81/tcp\nbig 70000/tcp\n");
    assertThat(machine.port("tcp", "www")).hasValue(80);
    assertThat(List.of("old", "web", "big")).allMatch(name -> machine.port("tcp", name).isEmpty());
    assertThat(machine.port("udp", "http")).isEmpty();
  }
}
