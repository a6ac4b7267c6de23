package org.ninep.plumber.internal.ports;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Text;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.MemoryBudget;

/** All the ports there have ever been. Looking one up or listing them takes no lock. */
public final class PortTable {
  private final MemoryBudget budget;
  private final Map<Text, Port> byName = new ConcurrentHashMap<>();
  private final Queue<Port> inOrder = new ConcurrentLinkedQueue<>();

  public PortTable(MemoryBudget budget) {
    this.budget = budget;
  }

  /** Makes those of some ports that do not exist yet: all of them, or past the limit none. */
  public synchronized void declare(Set<Text> names, int limit) throws NinepException {
    List<Text> fresh = new ArrayList<>(names);
    fresh.removeIf(byName::containsKey);
    if (!fresh.isEmpty() && byName.size() + fresh.size() > limit) {
      throw NinepException.overLimit("plumb ports", limit);
    }
    for (Text name : fresh) {
      Port port = new Port(name.toString(), byName.size(), budget);
      byName.put(name, port);
      inOrder.add(port);
    }
  }

  public @Nullable Port find(Text name) {
    return byName.get(name);
  }

  /** Returns the ports, oldest first, without copying them. */
  public Stream<Port> stream() {
    return inOrder.stream();
  }

  public int size() {
    return byName.size();
  }
}
