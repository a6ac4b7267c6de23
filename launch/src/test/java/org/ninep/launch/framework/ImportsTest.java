package org.ninep.launch.framework;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.launch.framework.Eventually.eventually;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import org.ninep.registry.Service;

/** Entries of the registry as OSGi services. */
class ImportsTest extends Connected {
  private static final String PID = "org.ninep.registry";

  @AfterEach
  void importNothing() throws Exception {
    configure(PID, Map.of());
    eventually(() -> assertThat(imported(null)).isEmpty());
  }

  private List<String> imported(String filter) throws Exception {
    return context.getServiceReferences(Service.class, filter).stream()
        .map(reference -> context.getService(reference).line())
        .sorted()
        .toList();
  }

  private Fid add(String line) throws IOException {
    Fid file = root.open("registry/new", OpenMode.OWRITE);
    file.write(0, line.getBytes(UTF_8));
    return file;
  }

  @Test
  void anEntryIsAServiceWhileItMatchesTheFilter() throws Exception {
    Fid laser = add("laser kind printer");
    add("disk kind store");
    configure(PID, Map.of("import.filter", "(attr.kind=printer)"));
    eventually(() -> assertThat(imported(null)).containsExactly("laser kind printer"));
    laser.write(0, "floor 3".getBytes(UTF_8));
    eventually(
        () -> assertThat(imported("(attr.floor=3)")).containsExactly("laser kind printer floor 3"));
    configure(PID, Map.of("import.filter", "(attr.kind=*)"));
    eventually(() -> assertThat(imported(null)).hasSize(2).contains("disk kind store"));
    laser.close();
    eventually(() -> assertThat(imported(null)).containsExactly("disk kind store"));
  }

  @Test
  void attributesSetNoPropertyThatAnythingActsOn() throws Exception {
    configure(PID, Map.of("import.filter", "(ninep.service.name=odd)"));
    add("odd service.ranking 9 ninep.registry.name echo a 1 A 2");
    eventually(() -> assertThat(imported("(attr.a=1)")).hasSize(1));
    assertThat(context.getServiceReference(Service.class).getPropertyKeys())
        .contains("attr.service.ranking", "attr.ninep.registry.name")
        .doesNotContain("service.ranking", "ninep.registry.name");
  }

  @Test
  void pastTheLimitEntriesAreLeftOut() throws Exception {
    add("first kind many");
    Fid second = add("second kind many");
    configure(PID, Map.of("import.filter", "(attr.kind=many)", "max.imports", 1));
    eventually(() -> assertThat(imported(null)).containsExactly("first kind many"));
    root.walk("registry/first").remove();
    second.write(0, "n 1".getBytes(UTF_8));
    eventually(() -> assertThat(imported(null)).containsExactly("second kind many n 1"));
  }
}
