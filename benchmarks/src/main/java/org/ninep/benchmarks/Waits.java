package org.ninep.benchmarks;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.ninep.protocol.OpenMode;

/** What a person waits for, each beside a JVM that only prints a line. */
final class Waits {
  private static final int ROUNDS = 11;
  private static final String FLOOR = "a JVM that prints a line";

  private final Servers servers;
  private final Map<String, List<Double>> millis = new LinkedHashMap<>();

  Waits(Servers servers) {
    this.servers = servers;
  }

  void run() throws Exception {
    Files.writeString(
        servers.folder().resolve("Line.java"),
        "class Line { public static void main(String[] a) { System.out.println(1); } }");
    servers.run(Servers.tool("javac"), "Line.java");
    ScaleLoads large = new ScaleLoads(servers, ScaleLoads.LARGE);
    String[] databases = {large.services(), large.hosts()};
    // The first use of each makes its archive of classes.
    round(databases);
    millis.values().forEach(List::clear);
    for (int i = 0; i < ROUNDS; i++) {
      round(databases);
    }
    System.out.printf("%-44s %6s %12s%n", "wait", "ms", "times a JVM");
    for (String name : millis.keySet()) {
      System.out.printf(
          Locale.ROOT, "%-44s %6.0f %12.1f%n", name, median(name), median(name) / median(FLOOR));
    }
  }

  private void round(String[] databases) throws Exception {
    String ninep = servers.launcher().toString();
    time(
        FLOOR,
        () -> servers.run(Servers.tool("java"), "-XX:+UseSerialGC", "-XX:-UsePerfData", "Line"));
    Process server = time("start, until ready", () -> servers.ninep(""));
    try (Link editor = new Link(servers.socket("plumb"))) {
      editor.open("edit", OpenMode.OREAD);
      Thread.sleep(500); // The server's compiler would still be taking a core.
      time("ninep plumb FILE:LINE", () -> servers.run(ninep, "plumb", PlumberLoads.FILE + ":3"));
      time("ninep regquery", () -> servers.run(ninep, "regquery", "kind", "web"));
    }
    Servers.stop(server);
    Servers.stop(time("start with 100,000 services and hosts", () -> servers.ninep("", databases)));
  }

  private <T> T time(String name, Callable<T> action) throws Exception {
    long start = System.nanoTime();
    T result = action.call();
    millis.computeIfAbsent(name, any -> new ArrayList<>()).add((System.nanoTime() - start) / 1e6);
    return result;
  }

  private double median(String name) {
    return millis.getOrDefault(name, List.of()).stream().sorted().toList().get(ROUNDS / 2);
  }
}
