package org.ninep.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.http.internal.TestSite.service;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PathsTest {
  private TestSite site;

  @BeforeEach
  void start() throws IOException {
    site = new TestSite(Map.of());
  }

  @AfterEach
  void stop() throws IOException {
    site.close();
  }

  @Test
  void healthNamesAStoreThatCannotBeWrittenAndATreeThatHasGone() throws IOException {
    assertThat(site.get("/health")).isEqualTo("200 ok\n");
    site.statuses.put("registry", "store.writable false\nstore.state 'disk full'\n");
    assertThat(site.get("/health")).isEqualTo("503 the store cannot be written: disk full\n");
    site.statuses.put("registry", "store.writable true\n");
    site.trees.get("net").close();
    assertThat(site.get("/health")).startsWith("503 /net is not being served");
  }

  @Test
  void aClientThatShutsItsOwnSideAsNetcatDoesIsStillAnswered() throws IOException {
    var socket = site.send("GET /health HTTP/1.0\r\n\r\n");
    socket.shutdownOutput();
    assertThat(socket.getInputStream()).asString(UTF_8).endsWith("\r\n\r\nok\n");
  }

  @Test
  void metricsHaveTotalsButNoNamesAndOutliveATree() throws IOException {
    site.statuses.put("registry", "services 7\n");
    site.statuses.put(
        "plumb", "rules /secret sets 1\nmessages received 5 refused 2\nport secret readers 1\n");
    assertThat(site.get("/metrics"))
        .contains("\nninep_registry_services 7.0\n", "\nninep_plumber_refused_total 2.0\n")
        .contains("# TYPE ninep_plumber_messages_total counter", "jvm_memory_used_bytes")
        .contains("ninep_request_duration_seconds_bucket{le=\"+Inf\"}")
        .doesNotContain("secret", "ninep_plumber_lost_total");
    site.trees.get("registry").close();
    assertThat(site.get("/metrics"))
        .contains("ninep_connections 1.0")
        .doesNotContain("ninep_registry");
  }

  @Test
  void targetsAreTheServicesThatHaveAnAddress() throws IOException {
    site.services =
        List.of(
                "note",
                "tcp!a!1",
                "net!::1!2",
                "tcp!b!http",
                "tcp!c!what",
                "unix!d",
                "tcp!*!3",
                "tcp!e/f!4",
                "net!g")
            .stream()
            .map(TestSite::service)
            .toList();
    assertThat(site.get("/targets").replaceAll("\\{\"targets\":\\[|],\"labels.*}|\n", ""))
        .isEqualTo("200 [\"a:1\",\"[::1]:2\",\"b:80\",\"g\"]");
    assertThat(site.get("/targets?kind=none")).isEqualTo("200 []\n");
  }

  @Test
  void anyAttributeMakesALegalLabelAndNoneStandsInForAnother() throws IOException {
    site.services = List.of(service("tcp!a!1", "a.b", "dot", "a_b", "\"\\\n;", "é", "x"));
    assertThat(site.get("/targets?%C3%A9=x&a_b=%22%5C%0A;"))
        .endsWith("\"__meta_ninep_attr_a_b\":\"\\\"\\\\\\n;\",\"__meta_ninep_attr__\":\"x\"}}]\n");
  }

  @Test
  void manyTargetsArriveWhole() throws IOException {
    site.services = IntStream.range(0, 20_000).mapToObj(i -> service("tcp!h" + i + "!1")).toList();
    assertThat(site.get("/targets")).hasLineCount(20_000).endsWith("\"tcp!h19999!1\"}}]\n");
  }

  @Test
  void withNoRegistryTargetsAreAnErrorSoPrometheusKeepsItsList() throws IOException {
    site.registry = null;
    assertThat(site.get("/targets")).isEqualTo("503 the registry is not running\n");
  }

  @Test
  void csIsAskedQuestionsAndNeverToldToDoAnything() throws IOException {
    assertThat(site.get("/page/cs?query=tcp!a!1")).isEqualTo("200 first\nsecond\n");
    assertThat(site.get("/page/cs?query=tcp!nowhere!1")).isEqualTo("422 unknown host nowhere\n");
    assertThat(site.get("/page/cs?query=refresh")).startsWith("400 ");
    assertThat(site.queries).doesNotContain("refresh");
  }

  @Test
  void aPageIsSentWhatMatchesAndThenEachNewState() throws IOException {
    site.services =
        List.of(
            service("a", "kind", "web", "room", "Attic"),
            service("attic"),
            service("b", "kind", "web"));
    Iterator<String> tables = follow("kind=web+ATT");
    assertThat(tables.next()).contains("\"count\":1,", "[\"room\",\"Attic\"]");
    site.services = List.of();
    site.version++;
    assertThat(tables.next()).contains("\"count\":0,");
    site.registry = null;
    assertThat(tables.next()).contains("the registry is not running");
  }

  @Test
  void aPageIsSentOnlyTheNewestOfManyAndTheirNumber() throws IOException {
    site.services = IntStream.range(0, 5000).mapToObj(i -> service("s" + i)).toList();
    assertThat(follow("").next())
        .contains("\"count\":5000,", "\"s4999\"", "\"s4800\"")
        .doesNotContain("\"s4799\"");
    assertThat(follow("s1").next()).contains("\"count\":1111,");
    assertThat(follow("'open").next()).contains("\"error\":", "quote");
  }

  private Iterator<String> follow(String filter) throws IOException {
    var socket = site.send("GET /page/live?filter=" + filter + " HTTP/1.0\r\n\r\n");
    return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8))
        .lines()
        .filter(line -> line.startsWith("data: ") && !line.contains("\"millis\""))
        .iterator();
  }
}
