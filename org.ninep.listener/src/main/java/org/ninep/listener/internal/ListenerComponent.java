package org.ninep.listener.internal;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ninep.listener.internal.socket.Endpoint;
import org.ninep.listener.internal.socket.Policy;
import org.ninep.listener.internal.tls.ServerTls;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.server.Limit;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Keys;
import org.ninep.protocol.support.Loader;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.FileLimit;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks the listener's configuration, and has the name space served as it says. */
@Component(
    configurationPid = {ListenerConfig.PID, ListenerConfig.PID + ".flags"},
    service = {})
public final class ListenerComponent {
  private static final Logger LOG = LoggerFactory.getLogger(ListenerComponent.class);
  private static final Keys KEYS = new Keys(ListenerConfig.PID);
  private static final List<Map.Entry<String, String>> POSTED =
      List.of(
          Map.entry("ninep", ""),
          Map.entry("plumb", "plumb"),
          Map.entry("registry", "registry"),
          Map.entry("net", "net"));

  private final Optional<Path> state;
  private final Loader<ServedNamespace.Options, ServedNamespace> loader;

  /** Starts to bind every address, or none. */
  @Activate
  public ListenerComponent(
      BundleContext context, @Reference Whiteboard whiteboard, ListenerConfig config)
      throws NinepException {
    state = Optional.ofNullable(context.getProperty(Host.STATE_PROPERTY)).map(Path::of);
    loader =
        new Loader<>(
            context,
            ServedNamespace.class,
            options -> new ServedNamespace(context, whiteboard, options),
            ServedNamespace::configure);
    loader.configure(options(config));
  }

  @Modified
  void modified(ListenerConfig config) {
    try {
      loader.configure(options(config));
    } catch (NinepException | RuntimeException e) {
      LOG.error("{}; the old settings stay", NinepException.from(e).getMessage());
    }
  }

  @Deactivate
  void deactivate() {
    loader.close();
  }

  private ServedNamespace.Options options(ListenerConfig config) throws NinepException {
    long memory = KEYS.number("max.memory", config::max_memory, 0, Long.MAX_VALUE);
    return new ServedNamespace.Options(
        settings(config),
        Map.of(
            Limit.MSIZE, KEYS.number("max.msize", config::max_msize, 256, 1 << 30),
            Limit.FIDS, KEYS.number("max.fids", config::max_fids, 1, Integer.MAX_VALUE),
            Limit.BACKLOG, KEYS.number("max.backlog", config::max_backlog, 256, Long.MAX_VALUE),
            Limit.MEMORY, memory == 0 ? Limit.MEMORY.standard() : Math.max(256, memory)),
        (int) KEYS.number("threads", config::threads, 0, 1024),
        Duration.of(
            KEYS.number("linger.micros", config::linger_micros, 0, 10_000), ChronoUnit.MICROS),
        config.stdio());
  }

  private ListenerSettings settings(ListenerConfig config) throws NinepException {
    Policy policy =
        new Policy(
            config.anonymous(),
            config.trust_names(),
            (int) KEYS.number("keepalive.seconds", config::keepalive_seconds, 1, Short.MAX_VALUE),
            KEYS.count("max.connections", config::max_connections),
            KEYS.count("max.tls.connections", config::max_tls_connections),
            KEYS.count("max.attach.seconds", config::max_attach_seconds));
    Optional<Path> key = file("tls.key", config.tls_key());
    Optional<Path> authority = file("tls.ca", config.tls_ca());
    return new ListenerSettings(
        config.namespace(),
        config.post() && config.stdio().isEmpty() ? POSTED : List.of(),
        endpoints(config.listen()),
        policy,
        file("tls.cert", config.tls_cert())
            .map(chain -> new ServerTls.Source(chain, key.orElse(chain), authority)),
        file("users", config.users()).or(() -> state.map(folder -> folder.resolve("users"))),
        new FileLimit("max.file", KEYS.count("max.file", config::max_file)));
  }

  /** A .cfg file has no lists, so one value may hold several addresses. A path may hold spaces. */
  static List<Endpoint> endpoints(String... values) throws NinepException {
    List<Endpoint> endpoints = new ArrayList<>();
    for (String addresses : values) {
      for (String address : addresses.strip().split("[,\\s]+(?=\\w+!|[^\\s,/!]+:\\d+\\b)", -1)) {
        try {
          if (!address.isEmpty()) {
            endpoints.add(Endpoint.parse(address, ""));
          }
        } catch (NinepException e) {
          throw KEYS.bad("listen", "cannot be used: " + e.getMessage());
        }
      }
    }
    return endpoints;
  }

  private static Optional<Path> file(String key, String name) throws NinepException {
    try {
      return name.isEmpty() ? Optional.empty() : Optional.of(Path.of(name));
    } catch (InvalidPathException e) {
      throw KEYS.bad(key, "must be a file name, not " + Printable.excerpt(name));
    }
  }
}
