package org.ninep.http.internal;

import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.ninep.cs.ConnectionServer;
import org.ninep.protocol.client.Dialer;
import org.ninep.registry.Registry;

/** The services that requests are answered from. Each may come and go while HTTP is served. */
record Backends(
    Supplier<@Nullable Registry> registries,
    Supplier<@Nullable ConnectionServer> connectionServers,
    Supplier<@Nullable Dialer> dialers) {

  Registry registry() throws HttpFailure {
    return running("the registry", registries.get());
  }

  ConnectionServer cs() throws HttpFailure {
    return running("cs", connectionServers.get());
  }

  Dialer dialer() throws HttpFailure {
    return running("the listener", dialers.get());
  }

  private static <T> T running(String name, @Nullable T service) throws HttpFailure {
    if (service == null) {
      throw new HttpFailure(SERVICE_UNAVAILABLE, name + " is not running");
    }
    return service;
  }
}
