package org.ninep.http.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalsTest {
  @ParameterizedTest
  @CsvSource({
    "localhost:8000, true",
    "LOCALHOST., true",
    "127.0.0.1, true",
    "[::1]:9564, true",
    "192.0.2.1:9564, true",
    "status.example, true",
    "[2001:db8::1], true",
    "192.0.2.2, false",
    "rebound.example, false",
    "localhost.rebound.example, false",
    "127.0.0.1.rebound.example, false",
    "localhost:80@rebound.example, false",
    "'', false"
  })
  void onlyThisServersNamesAreHosts(String header, boolean own) throws IOException {
    OwnNames names = TestSite.settings(Map.of("hosts", "Status.example, 2001:db8::1")).names();
    assertThat(names.include(header, InetAddress.getByName("192.0.2.1"))).isEqualTo(own);
  }

  @Test
  void anAddressThatOthersCanReachMustBeAskedFor() throws IOException {
    assertThatThrownBy(() -> TestSite.settings(Map.of("address", "0.0.0.0:9564")))
        .hasMessageContaining("--anonymous");
    assertThat(
            TestSite.settings(Map.of("address", "*:9564", "anonymous", true)).address().getPort())
        .isEqualTo(9564);
    assertThatThrownBy(() -> TestSite.settings(Map.of("address", "9564")))
        .hasMessageContaining("HOST:PORT");
  }

  @Test
  void anAddressInUseIsNamed() throws IOException {
    try (TestSite site = new TestSite(Map.of())) {
      String address = "127.0.0.1:" + site.port();
      assertThatThrownBy(() -> new TestSite(Map.of("address", address)))
          .hasMessageContainingAll(address, "in use");
    }
  }

  @Test
  void aBadRequestIsToldWhatIsWrong() throws IOException {
    try (TestSite site = new TestSite(Map.of("max_request", 256))) {
      assertThat(site.exchange("GET / HTTP/1.1\r\nHost: rebound.example\r\n\r\n"))
          .contains(" 421 ", "hosts");
      assertThat(site.exchange("GET / HTTP/1.1\r\n\r\n")).contains(" 400 ", "no Host");
      assertThat(site.exchange("DELETE /targets HTTP/1.0\r\n\r\n")).contains(" 405 ");
      assertThat(site.exchange("nonsense\r\n\r\n")).contains(" 400 ");
      assertThat(site.get("/" + "x".repeat(300))).contains("431 ", "256 bytes (max.request)");
      assertThat(site.get("/targets?a=%zz")).startsWith("400 bad % escape");
      assertThat(site.get("/targets?a=1&a=2")).contains("400 ", "more than one value");
      assertThat(site.get("/../Site.class")).startsWith("404 ");
    }
  }

  @Test
  void headGetsNoBodyEvenOfWhatIsEndless() throws IOException {
    try (TestSite site = new TestSite(Map.of())) {
      for (String path : new String[] {"/", "/targets", "/page/live"}) {
        assertThat(site.exchange("HEAD " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n"))
            .contains(" 200 ", "default-src 'none'")
            .endsWith("\r\n\r\n");
      }
    }
  }

  @Test
  void connectionsAndFollowersAreLimited() throws IOException {
    try (TestSite site = new TestSite(Map.of("max_connections", 2))) {
      site.send("");
      site.send("GET / HT");
      assertThat(site.get("/health"))
          .isEqualTo("503 over the limit of 2 connections (max.connections)\n");
    }
    try (TestSite site = new TestSite(Map.of("max_followers", 1))) {
      assertThat(site.send("GET /page/live HTTP/1.0\r\n\r\n").getInputStream().read())
          .isEqualTo('H');
      assertThat(site.get("/page/live")).contains("503 ", "max.followers");
      assertThat(site.get("/health")).startsWith("200 ");
    }
  }

  @Test
  void aPageThatIsClosedGivesUpItsPlace() throws IOException {
    try (TestSite site = new TestSite(Map.of("max_followers", 1))) {
      for (int i = 0; i < 2; i++) {
        Socket page = site.send("GET /page/live HTTP/1.0\r\n\r\n");
        assertThat(page.getInputStream().readNBytes(12)).asString().endsWith("200");
        page.shutdownOutput();
        page.getInputStream().readAllBytes();
      }
    }
  }

  @Test
  void aRequestThatNeverEndsIsHungUpOn() throws IOException {
    try (TestSite site = new TestSite(Map.of("max_request_seconds", 1))) {
      Socket slow = site.send("GET / HTTP/1.1\r\nHost: loc");
      assertThat(slow.getInputStream().read()).isEqualTo(-1);
    }
  }
}
