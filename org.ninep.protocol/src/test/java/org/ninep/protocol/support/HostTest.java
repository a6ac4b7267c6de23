package org.ninep.protocol.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostTest {
  @ParameterizedTest
  @CsvSource({
    "NAMESPACE, /run/ns, Linux, /run/ns",
    "DISPLAY, :0.0, Linux, /tmp/ns.glenda.:0",
    "DISPLAY, h:10.1, Linux, /tmp/ns.glenda.h:10.1",
    "DISPLAY, /tmp/launch/:0, Mac OS X, /tmp/ns.glenda._tmp_launch_:0",
    "TERM, vt100, Mac OS X, /tmp/ns.glenda.:0",
    "XDG_RUNTIME_DIR, /run/user/7, Linux, /run/user/7/ninep",
    "TERM, vt100, Linux, /tmp/ns.glenda.ninep"
  })
  void theNameSpaceIsWherePlan9portLooks(
      String variable, String value, String system, Path folder) {
    assertThat(Host.namespace(Map.of(variable, value), "glenda", system)).isEqualTo(folder);
  }

  @Test
  void aUserWithNoNameIsKnownAsItsFilesKnowIt(@TempDir Path own) throws IOException {
    assertThat(Host.user("glenda", own)).isEqualTo("glenda");
    assertThat(Host.user("?", own)).isEqualTo(Files.getOwner(own).getName());
    assertThat(Host.user("?", own.resolve("absent"))).isEqualTo("none");
  }
}
