package org.ninep.gogo.internal.command;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.process.HealthCheck;
import org.ninep.protocol.NinepException;
import org.ninep.registry.Registration;
import org.ninep.registry.RemoteRegistry;

/** The service of a {@code regrun}, listed while its check passes. Guarded by {@code this}. */
final class SupervisedService implements HealthCheck.Listener, AutoCloseable {
  private final Invocation call;
  private final RemoteRegistry registry;
  private final String name;
  private final Map<String, String> attributes;
  private @Nullable Registration current;
  private boolean closed;

  SupervisedService(
      Invocation call, RemoteRegistry registry, String name, Map<String, String> attributes) {
    this.call = call;
    this.registry = registry;
    this.name = name;
    this.attributes = attributes;
  }

  @Override
  public synchronized void passed(boolean afterReport) {
    if (closed) {
      return;
    } else if (afterReport) {
      call.warn("the check passes, so " + name + " is listed");
    }
    try {
      current =
          registry.advertise(name, attributes, e -> call.warn(e.getMessage() + "; trying again"));
    } catch (NinepException e) {
      call.warn(e.getMessage());
    }
  }

  @Override
  public synchronized void failed(String how) {
    withdraw();
    call.warn("the check " + how + ", so " + name + " is not listed");
  }

  private void withdraw() {
    if (current != null) {
      current.close();
      current = null;
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    withdraw();
  }
}
