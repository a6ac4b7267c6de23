package org.ninep.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ninep.protocol.support.Printable;

/** What a server's process holds. It reads /proc, so it needs Linux. */
record Footprint(Process server) {
  /** Returns the bytes of heap that are left after a full collection. */
  long liveBytes() throws IOException {
    Process histogram =
        new ProcessBuilder(Servers.tool("jcmd"), "" + server.pid(), "GC.class_histogram").start();
    return number(
        new String(histogram.getInputStream().readAllBytes(), UTF_8), "Total +\\d+ +(\\d+)");
  }

  long residentBytes() throws IOException {
    return number(Files.readString(proc("status")), "VmRSS:\\s+(\\d+)") << 10;
  }

  long threads() throws IOException {
    return number(Files.readString(proc("status")), "Threads:\\s+(\\d+)");
  }

  long descriptors() throws IOException {
    try (Stream<Path> descriptors = Files.list(proc("fd"))) {
      return descriptors.count();
    }
  }

  private Path proc(String name) {
    return Path.of("/proc", "" + server.pid(), name);
  }

  private static long number(String text, String pattern) throws IOException {
    Matcher found = Pattern.compile(pattern).matcher(text);
    if (!found.find()) {
      throw new IOException("no " + pattern + " in " + Printable.excerpt(text));
    }
    return Long.parseLong(found.group(1));
  }
}
