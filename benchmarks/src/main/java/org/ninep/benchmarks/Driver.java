package org.ninep.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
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
    SOAK
  }

  @Parameters(description = "Any of micro, plumber, registry and soak; by default all but soak")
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
    Path launcher = root.resolve("launch/ninep");
    for (Part part : parts.isEmpty() ? List.of(Part.MICRO, Part.PLUMBER, Part.REGISTRY) : parts) {
      try (Servers servers = new Servers(root.resolve("benchmarks/target"))) {
        switch (part) {
          case MICRO ->
              new Runner(
                      new OptionsBuilder()
                          .include("org.ninep.benchmarks.micro")
                          .shouldFailOnError(true)
                          .build())
                  .run();
          case PLUMBER -> plumber(servers, launcher);
          case REGISTRY -> registry(servers, launcher);
          case SOAK -> passed &= new Soak(servers).run(launcher, minutes);
        }
      }
    }
    if (chart != null) {
      Files.writeString(chart, Chart.of(results));
    }
    return passed ? 0 : 1;
  }

  private void plumber(Servers servers, Path launcher) throws Exception {
    servers.ninep(launcher, "");
    Map<String, List<Workload>> loads = new LinkedHashMap<>();
    loads.put("ninep", new PlumberLoads(servers.socket("plumb"), servers.folder()).all());
    plumbers.forEach(
        (name, address) -> loads.put(name, new PlumberLoads(address, servers.folder()).all()));
    compare(loads);
  }

  private void registry(Servers servers, Path launcher) throws Exception {
    servers.ninep(launcher, "");
    Map<String, List<Workload>> loads = new LinkedHashMap<>();
    loads.put("ninep", new RegistryLoads(servers.socket("registry")).all());
    loads.put("ZooKeeper", new ZooKeeperLoads(servers.zooKeeper()).all());
    registries.forEach((name, address) -> loads.put(name, new RegistryLoads(address).all()));
    compare(loads);
  }

  /**
   * The servers take each load in turn, so that the figures of a ratio are from the same minute.
   */
  private void compare(Map<String, List<Workload>> loads) throws Exception {
    System.out.println(Result.HEADING);
    for (int i = 0; i < requireNonNull(loads.get("ninep")).size(); i++) {
      for (Map.Entry<String, List<Workload>> server : loads.entrySet()) {
        Workload load = server.getValue().get(i);
        try {
          results.add(load.measure(server.getKey()));
          System.out.println(results.get(results.size() - 1));
        } catch (IOException | ExecutionException | TimeoutException e) {
          passed = false;
          System.out.printf(
              "%-36s %-10s failed: %s%n",
              load.name(), server.getKey(), NinepException.from(e).getMessage());
        }
      }
    }
  }
}
