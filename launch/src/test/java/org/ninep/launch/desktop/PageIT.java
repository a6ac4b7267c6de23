package org.ninep.launch.desktop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.launch.framework.Eventually.eventually;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.launch.Product;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Fid;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** The page in headless Chromium. It leaves its screenshots in {@code target}. */
class PageIT {
  private static ChromeDriver browser;

  @TempDir Path folder;
  private Product product;
  private Client client;

  @BeforeAll
  static void startBrowser() {
    ChromeOptions options = new ChromeOptions().setBinary(onPath("chromium"));
    options.addArguments(
        "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--no-proxy-server");
    options.addArguments(
        "--disable-background-networking", "--disable-component-update", "--disable-sync");
    options.addArguments("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options);
  }

  @AfterAll
  static void stopBrowser() {
    browser.quit();
  }

  @AfterEach
  void stop() throws InterruptedException {
    client.close();
    product.close();
  }

  @Test
  void aServiceAppearsAndLeavesWithNoReloadAndItsMarkupIsText() throws Exception {
    open(List.of());
    browser.executeScript("window.untouched = true");
    String markup = "<img src=x onerror=alert(1)></td><script>alert(2)</script>&amp;";
    try (Fid service = register("<b>web note '" + markup + "' <i> x")) {
      eventually(() -> assertThat(text("#services")).contains("<b>web", "note=" + markup, "<i>=x"));
      assertThat(browser.findElements(By.cssSelector("#services :is(img, script, b, i)")))
          .isEmpty();
    }
    eventually(() -> assertThat(text("#note")).startsWith("Nothing is registered"));
    assertThat(text("#services")).isEmpty();
    assertThat(browser.executeScript("return window.untouched")).isEqualTo(true);
    product.close();
    eventually(() -> assertThat(text("#state")).startsWith("Cut off"));
  }

  @Test
  void amongAHundredThousandItShowsAFewAndFindsAny() throws Exception {
    open(
        IntStream.range(0, 100_000)
            .mapToObj(i -> "service=tcp!h" + i + "!80 zone=z" + i % 10)
            .toList());
    eventually(() -> assertThat(text("#count")).isEqualTo("the newest 200 of 100,000"));
    assertThat(browser.findElements(By.cssSelector("#services tr"))).hasSize(200);
    browser.findElement(By.id("filter")).sendKeys("zone=z7 H1237!");
    eventually(() -> assertThat(text("#count")).isEqualTo("1"));
    assertThat(text("#services")).startsWith("tcp!h1237!80");
  }

  @Test
  void itAsksCsAndPlotsRatesInLightAndDarkAndOnANarrowScreen() throws Exception {
    open(
        List.of(
            "service=tcp!192.0.2.5!515 kind=printer name=office room='2nd floor'",
            "service=tcp!192.0.2.11!5432 kind=postgres env=prod role=primary",
            "service=tcp!192.0.2.21!9100 kind=exporter env=prod",
            "service=tcp!192.0.2.31!8080 kind=web env=staging version=2.4.1"));
    browser.findElement(By.id("query")).sendKeys("net!$office", Keys.ENTER);
    eventually(() -> assertThat(text("#answer")).isEqualTo("/net/tcp/clone 192.0.2.5!515"));
    // A longer time fills the plots, for the picture in the manual.
    long end = System.nanoTime() + Long.getLong("ninep.page.seconds", 0) * 1_000_000_000;
    do {
      register("tcp!192.0.2.32!8080 kind web").close();
      Thread.sleep(20 + System.currentTimeMillis() / 100 % 200);
    } while (System.nanoTime() < end || !text("#changes b").matches("[1-9].*"));
    assertThat(text("#requests .peak")).matches("peak [1-9].*");
    eventually(() -> assertThat(text("#count")).isEqualTo("4"));
    assertThat(look("light", 1000, 680)).isNotEqualTo(look("dark", 360, 980));
    assertThat(
            browser.executeScript(
                "return performance.getEntriesByType('resource').every(r => r.name.startsWith(origin))"))
        .isEqualTo(true);
  }

  /** Checks that the page fits a screen, saves its picture and returns its background. */
  private static String look(String scheme, int width, int height) throws IOException {
    browser.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
        .isLessThanOrEqualTo(width);
    Files.write(
        Path.of("target", "page-" + scheme + ".png"), browser.getScreenshotAs(OutputType.BYTES));
    return browser.findElement(By.tagName("body")).getCssValue("background-color");
  }

  private void open(List<String> services) throws Exception {
    Path database = Files.write(folder.resolve("services"), services);
    product =
        new Product(folder).start("--http", "127.0.0.1:0", "--registry-db", database.toString());
    client = product.connect();
    browser.get(product.log().replaceFirst("(?s).*?(http://\\S+).*", "$1"));
    eventually(() -> assertThat(text("#state")).isEqualTo("Live"));
  }

  private Fid register(String description) throws IOException {
    try (Fid registry = client.attach(Credentials.of("alice"), "registry")) {
      Fid service = registry.open("new", OpenMode.OWRITE);
      service.write(0, description.getBytes(UTF_8));
      return service;
    }
  }

  private static String text(String selector) {
    return browser.findElement(By.cssSelector(selector)).getText();
  }

  private static File onPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(() -> new AssertionError(program + " is not on the PATH"));
  }
}
