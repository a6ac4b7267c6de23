package org.ninep.launch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.launch.framework.Eventually.eventually;

import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The HTTP bundle beside the real services, whose status files it must understand. */
class HttpIT {
  @Test
  void theMetricsAreThoseOfTheManualAndABadSettingStopsNothing(@TempDir Path folder)
      throws Exception {
    try (Product product = new Product(folder).start("--state", "state", "--http", "127.0.0.1:0")) {
      URI site = URI.create(all("(http://\\S+)", product.log()).get(0));
      product.ask("registry/new", "tcp!192.0.2.5!styx kind host persist 1");
      String metrics = get(site.resolve("/metrics"));
      assertThat(metrics)
          .contains("\nninep_registry_services 1.0\n", "\nninep_store_writable 1.0\n");
      assertThat(all("# TYPE (ninep_\\w+)", metrics))
          .hasSameElementsAs(
              all("`(ninep_\\w+)`", Files.readString(Path.of("../docs/monitoring.md"))));
      Files.writeString(folder.resolve("state/etc/org.ninep.http.cfg"), "max.followers = 0\n");
      eventually(
          () -> assertThat(product.log()).contains("max.followers", "the old settings stay"));
      assertThat(get(site.resolve("/health"))).isEqualTo("ok\n");
      assertThat(get(site.resolve("/targets?kind=host"))).contains("[\"192.0.2.5:6666\"]");
    }
  }

  private static List<String> all(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(found -> found.group(1)).toList();
  }

  private static String get(URI address) throws IOException {
    try (InputStream in = address.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
