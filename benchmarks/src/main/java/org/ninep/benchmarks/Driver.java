package org.ninep.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The program behind {@code benchmarks/run}. */
@CommandLine.Command(name = "benchmarks/run", mixinStandardHelpOptions = true, sortOptions = false)
public final class Driver implements Callable<Integer> {
  private enum Part {
    MICRO,
    PLUMBER,
    REGISTRY,
    READS,
    SCALE,
    WAITS,
    MEMORY,
    SOAK
  }

  @Parameters(
      description =
          "Any of micro, plumber, registry, reads, scale, waits, memory and soak; by default all but soak")
  private List<Part> parts = new ArrayList<>();

  @Option(
      names = "--plumber",
      paramLabel = "NAME=ADDRESS",
      description = "Also measure this plumber, whose rules are replaced meanwhile")
  private Map<String, String> plumbers = new LinkedHashMap<>();

  @Option(
      names = "--registry",
      paramLabel = "NAME=ADDRESS",
      description = "Also measure this registry")
  private Map<String, String> registries = new LinkedHashMap<>();

  @Option(
      names = "--file",
      arity = "3",
      hideParamSyntax = true,
      paramLabel = "NAME ADDRESS PATH",
      description = "Also measure small reads of this file, on any 9P2000 server")
  private List<String> files = new ArrayList<>();

  @Option(names = "--chart", paramLabel = "FILE", description = "Draw the rates as SVG")
  private @Nullable Path chart;

  @Option(names = "--minutes", description = "How long the soak lasts; by default ten")
  private int minutes = 10;

  private final Path root = Path.of(System.getProperty("ninep.root", ".")).toAbsolutePath();
  private final List<Result> results = new ArrayList<>();
  private boolean passed = true;

  /** Runs the parts that the arguments name, and exits with 1 if any load failed. */
  public static void main(String[] args) {
    System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "error");
    System.exit(
        new CommandLine(new Driver()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    for (Part part : parts.isEmpty() ? EnumSet.complementOf(EnumSet.of(Part.SOAK)) : parts) {
      try (Servers servers = servers()) {
        switch (part) {
          case MICRO ->
              new Runner(
                      new OptionsBuilder()
                          .include("org.ninep.benchmarks.micro")
                          .shouldFailOnError(true)
                          .build())
                  .run();
          case PLUMBER -> plumber(servers);
          case REGISTRY -> registry(servers);
          case READS -> reads(servers);
          case SCALE -> scale(servers);
          case WAITS -> new Waits(servers).run();
          case MEMORY -> new Memory(servers).run();
          case SOAK -> passed &= new Soak(servers).run(minutes);
        }
      }
    }
    if (chart != null) {
      Files.writeString(chart, Chart.of(results));
    }
    return passed ? 0 : 1;
  }

  /** The script that an archive has: a checkout's own would first look for changed sources. */
  private Servers servers() throws IOException {
    return new Servers(
        root.resolve("launch/target/ninep/bin/ninep"), root.resolve("benchmarks/target"));
  }

  private void plumber(Servers servers) throws Exception {
    servers.ninep("");
    PlumberLoads ours = new PlumberLoads(servers.socket("plumb"), servers.folder());
    Map<String, List<Workload>> loads = new LinkedHashMap<>();
    loads.put("ninep", ours.all());
    loads.put(BareSocket.NAME, ours.floor(new BareSocket(servers.folder())));
    plumbers.forEach(
        (name, address) -> loads.put(name, new PlumberLoads(address, servers.folder()).all()));
    compare(loads);
  }

  private void registry(Servers servers) throws Exception {
    servers.ninep("");
    Map<String, List<Workload>> loads = new LinkedHashMap<>();
    loads.put("ninep", new RegistryLoads(servers.socket("registry")).all());
    loads.put("ZooKeeper", new ZooKeeperLoads(servers.zooKeeper()).all());
    registries.forEach((name, address) -> loads.put(name, new RegistryLoads(address).all()));
    compare(loads);
  }

  private void reads(Servers servers) throws Exception {
    servers.ninep("", new ScaleLoads(servers, 1).services());
    Map<String, List<Workload>> loads = new LinkedHashMap<>();
    loads.put("ninep", new ReadLoads(servers.socket("registry"), "tcp!h0!80").all());
    loads.put(BareSocket.NAME, ReadLoads.floor(new BareSocket(servers.folder())));
    for (int i = 0; i < files.size(); i += 3) {
      loads.put(files.get(i), new ReadLoads(files.get(i + 1), files.get(i + 2)).all());
    }
    compare(loads);
  }

  private void scale(Servers servers) throws Exception {
    try (Servers others = servers()) {
      Map<String, List<Workload>> loads = new LinkedHashMap<>();
      for (ScaleLoads scale :
          List.of(new ScaleLoads(servers, ScaleLoads.LARGE), new ScaleLoads(others, 1000))) {
        scale.servers().ninep("", scale.services(), scale.hosts());
        loads.put(String.format(Locale.ROOT, "with %,d", scale.size()), scale.all());
      }
      compare(loads);
    }
  }

  /**
   * The servers take each of the first one's loads in turn, so that the figures of a ratio are from
   * the same minute. A ratio is the first server's rate over the other's.
   */
  private void compare(Map<String, List<Workload>> loads) throws Exception {
    System.out.println(Result.HEADING);
    for (Workload load : loads.values().iterator().next()) {
      double first = Double.NaN;
      boolean isFirst = true;
      for (Map.Entry<String, List<Workload>> server : loads.entrySet()) {
        for (Workload same : server.getValue()) {
          if (same.name().equals(load.name())) {
            double rate = measure(same, server.getKey());
            first = isFirst ? rate : first;
            System.out.println(isFirst ? "" : String.format(Locale.ROOT, " %,9.2f", first / rate));
            isFirst = false;
          }
        }
      }
    }
  }

  private double measure(Workload load, String server) throws Exception {
    try {
      Result result = load.measure(server);
      results.add(result);
      System.out.print(result);
      return result.rate();
    } catch (IOException | ExecutionException | TimeoutException e) {
      passed = false;
      System.out.printf(
          "%-36s %-12s failed: %s", load.name(), server, NinepException.from(e).getMessage());
      return Double.NaN;
    }
  }
}
