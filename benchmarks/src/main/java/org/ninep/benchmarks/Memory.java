package org.ninep.benchmarks;

import java.io.IOException;

/** What an idle server takes, and what each service and each host adds. */
record Memory(Servers servers) {
  private record Sizes(long resident, long live) {}

  void run() throws IOException, InterruptedException {
    ScaleLoads large = new ScaleLoads(servers, ScaleLoads.LARGE);
    Sizes empty = idle();
    System.out.printf("resident when idle   %5d MiB%n", empty.resident() >> 20);
    long services = idle(large.services()).live() - empty.live();
    System.out.printf("heap for a service   %5d bytes%n", services / large.size());
    long hosts = idle(large.hosts()).live() - empty.live();
    System.out.printf("heap for a host      %5d bytes%n", hosts / large.size());
  }

  private Sizes idle(String... flags) throws IOException, InterruptedException {
    Process server = servers.ninep("", flags);
    Thread.sleep(2000);
    Footprint footprint = new Footprint(server);
    Sizes sizes = new Sizes(footprint.residentBytes(), footprint.liveBytes());
    Servers.stop(server);
    return sizes;
  }
}
