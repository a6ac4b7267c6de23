package org.ninep.launch;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class NamespaceHintTest {
  private static final Path USUAL = Path.of("/tmp/ns.alice.:0");

  @Test
  void thereIsNoHintWhereOtherClientsLookAlready() {
    assertThat(NamespaceHint.of(USUAL, USUAL, Map.of("NAMESPACE", "x"), "alice")).isEmpty();
    assertThat(NamespaceHint.of(USUAL, USUAL, Map.of("DISPLAY", ":0", "USER", "alice"), "alice"))
        .isEmpty();
  }

  @Test
  void elsewhereTheHintIsACommandForAShell() {
    for (Map<String, String> environment :
        List.of(Map.of("USER", "alice"), Map.of("DISPLAY", ":0"))) {
      assertThat(NamespaceHint.of(USUAL, USUAL, environment, "alice"))
          .contains("export NAMESPACE=/tmp/ns.alice.:0");
    }
    assertThat(NamespaceHint.of(Path.of("/it's $x"), USUAL, Map.of("NAMESPACE", "x"), "alice"))
        .contains("export NAMESPACE='/it'\\''s $x'");
  }
}
