package org.ninep.benchmarks;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** A named load, which is set up afresh for each server that it is measured on. */
record Workload(String name, SetUp setUp) {
  /** Connects the clients. */
  interface SetUp {
    /** Adds to {@code opened} whatever must be closed afterwards. */
    List<Load> clients(Opened opened) throws Exception;
  }

  /** What a workload holds, closed in reverse order. */
  static final class Opened implements Closeable {
    private final Deque<Closeable> held = new ArrayDeque<>();

    <T extends Closeable> T add(T resource) {
      held.push(resource);
      return resource;
    }

    @Override
    public void close() throws IOException {
      while (!held.isEmpty()) {
        held.pop().close();
      }
    }
  }

  Result measure(String server) throws Exception {
    try (Opened opened = new Opened()) {
      return Result.measure(name, server, setUp.clients(opened));
    }
  }
}
