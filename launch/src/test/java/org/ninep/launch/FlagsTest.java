package org.ninep.launch;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FlagsTest {
  @Test
  void aFlagThatIsNotGivenSetsNoKey() throws StartFailure {
    Map<String, Map<String, Object>> set =
        Flags.parse("-v", "--ndb=@file", "--no-dns").configurations();
    assertThat(set.get("org.ninep.cs"))
        .isEqualTo(Map.of("verbose", true, "ndb", "@file", "dns", false));
    assertThat(set).containsOnlyKeys("org.ninep.cs", "org.ninep.plumber");
  }

  @Test
  void noTwoNameSpacesShareADefaultStateFolder() throws StartFailure {
    Map<String, String> environment = Map.of("HOME", "/home/alice");
    assertThat(State.standard(environment, Path.of("/tmp/ns.alice.:0")))
        .hasToString("/home/alice/.local/state/ninep/tmp_ns.alice.:0");
    List<Path> folders = new ArrayList<>();
    for (String name : List.of("/a/b", "/a_b", "/a%5Fb")) {
      folders.add(State.standard(environment, Path.of(name)));
    }
    assertThat(folders).doesNotHaveDuplicates();
  }
}
