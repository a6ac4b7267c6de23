package org.ninep.http.internal;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.instrumentation.jvm.JvmBufferPoolMetrics;
import io.prometheus.metrics.instrumentation.jvm.JvmGarbageCollectorMetrics;
import io.prometheus.metrics.instrumentation.jvm.JvmMemoryMetrics;
import io.prometheus.metrics.instrumentation.jvm.JvmThreadsMetrics;
import io.prometheus.metrics.instrumentation.jvm.ProcessMetrics;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The numbers of the {@code .status} files, and the JVM's. Only what is listed here leaves the
 * server, so no name of a user, a port or a file does. A tree that is away has no metrics.
 */
final class Metrics {
  static final String TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

  /**
   * One number. It is a counter if its name ends in {@code _total}.
   *
   * @param place where it stands, for {@link StatusText#number}
   */
  private record Figure(String place, String name, String help) {
    MetricSnapshot of(double value) {
      return name.endsWith("_total")
          ? CounterSnapshot.builder()
              .name("ninep_" + name.replaceFirst("_total$", ""))
              .help(help)
              .dataPoint(CounterDataPointSnapshot.builder().value(value).build())
              .build()
          : GaugeSnapshot.builder()
              .name("ninep_" + name)
              .help(help)
              .dataPoint(GaugeDataPointSnapshot.builder().value(value).build())
              .build();
    }
  }

  private static final List<Figure> SERVER =
      List.of(
          new Figure("connections", "connections", "Open 9P connections."),
          new Figure("accepted", "connections_accepted_total", "9P connections made."),
          new Figure("dropped", "connections_dropped_total", "Connections that the server ended."),
          new Figure("memory", "connections_memory_bytes", "Memory held for all connections."),
          new Figure("requests", "requests_total", "9P requests."),
          new Figure("errors", "request_errors_total", "9P requests that got an error."),
          new Figure("failed-logins", "login_failures_total", "Logins that failed."));

  private static final List<Figure> REGISTRY =
      List.of(
          new Figure("services", "registry_services", "Registered services."),
          new Figure("services.bytes", "registry_memory_bytes", "Memory that services take."),
          new Figure("changes", "registry_changes_total", "Services added, changed or removed."),
          new Figure("store.writable", "store_writable", "1 if the store can be written."),
          new Figure("store.syncs", "store_syncs_total", "Commits of the store."),
          new Figure("store.sync.seconds", "store_sync_seconds_total", "Time spent in commits."));

  private static final List<Figure> CS =
      List.of(
          new Figure("entries", "cs_entries", "Entries in the network database."),
          new Figure("queries", "cs_queries_total", "Queries to cs."),
          new Figure("refused", "cs_query_errors_total", "Queries that got an error."),
          new Figure("lookups.total", "cs_host_lookups_total", "Names asked of the host."));

  private static final List<Figure> PLUMBER =
      List.of(
          new Figure("messages received", "plumber_messages_total", "Messages sent."),
          new Figure("messages refused", "plumber_refused_total", "Messages that got an error."),
          new Figure("messages delivered", "plumber_delivered_total", "Messages given to a port."),
          new Figure("messages lost", "plumber_lost_total", "Messages that a slow reader lost."),
          new Figure("commands started", "plumber_commands_total", "Commands started by rules."),
          new Figure("commands failed", "plumber_command_failures_total", "Commands that failed."));

  private final StatusFiles files;
  private final PrometheusRegistry jvm = new PrometheusRegistry();

  Metrics(StatusFiles files) {
    this.files = files;
    JvmMemoryMetrics.builder().register(jvm);
    JvmBufferPoolMetrics.builder().register(jvm);
    JvmGarbageCollectorMetrics.builder().register(jvm);
    JvmThreadsMetrics.builder().register(jvm);
    ProcessMetrics.builder().register(jvm);
  }

  /** Returns them all, in Prometheus's text format. */
  byte[] text() throws IOException {
    List<MetricSnapshot> all = new ArrayList<>();
    StatusText server = status(StatusFiles.SERVER);
    add(SERVER, server, all);
    latency(server).ifPresent(all::add);
    add(REGISTRY, status("registry"), all);
    add(CS, status("net"), all);
    add(PLUMBER, status("plumb"), all);
    jvm.scrape().forEach(all::add);
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    PrometheusTextFormatWriter.create().write(text, new MetricSnapshots(all));
    return text.toByteArray();
  }

  private StatusText status(String tree) {
    try {
      return files.read(tree);
    } catch (IOException away) {
      return StatusText.EMPTY;
    }
  }

  private static void add(List<Figure> figures, StatusText status, List<MetricSnapshot> all) {
    for (Figure figure : figures) {
      status.number(figure.place()).ifPresent(value -> all.add(figure.of(value)));
    }
  }

  /** Each {@code latency} line has a bound, and a count that includes the lines before it. */
  private static Optional<MetricSnapshot> latency(StatusText server) {
    ClassicHistogramBuckets.Builder buckets = ClassicHistogramBuckets.builder();
    long below = 0;
    for (List<String> line : server.lines()) {
      if (line.get(0).equals("latency")) {
        long count = Long.parseLong(line.get(2));
        buckets.bucket(Double.parseDouble(line.get(1).replace("Inf", "Infinity")), count - below);
        below = count;
      }
    }
    return server.number("latency-sum").stream()
        .<MetricSnapshot>mapToObj(
            sum ->
                HistogramSnapshot.builder()
                    .name("ninep_request_duration_seconds")
                    .help("Time to answer a 9P request, but for reads that wait for an event.")
                    .dataPoint(
                        HistogramDataPointSnapshot.builder()
                            .classicHistogramBuckets(buckets.build())
                            .sum(sum)
                            .build())
                    .build())
        .findFirst();
  }
}
