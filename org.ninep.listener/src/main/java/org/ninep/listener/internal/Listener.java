package org.ninep.listener.internal;

import static java.util.Objects.requireNonNull;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Dictionary;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.ninep.listener.internal.password.Passwords;
import org.ninep.listener.internal.password.UsersFile;
import org.ninep.listener.internal.socket.Endpoint;
import org.ninep.listener.internal.socket.Policy;
import org.ninep.listener.internal.socket.Sockets;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.server.Limit;
import org.ninep.protocol.server.Peer;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Keys;
import org.ninep.protocol.support.Threads;
import org.ninep.protocol.support.tls.Tls;
import org.ninep.protocol.text.Words;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.condition.Condition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves the name space as its configuration says. While it does, there is a {@link Condition}
 * called {@code ninep.listening}, whose property {@code ninep.addresses} says where. Declarative
 * Services calls its methods one at a time.
 */
@Component(
    configurationPid = {ListenerConfig.PID, ListenerConfig.PID + ".flags"},
    service = {})
public final class Listener {
  private static final Logger LOG = LoggerFactory.getLogger(Listener.class);
  private static final Keys KEYS = new Keys(ListenerConfig.PID);

  private final Optional<Path> state;
  private final Server server;
  private final Sockets sockets;
  private final Passwords passwords;
  private final Server.Registration status;
  private final ServiceRegistration<Condition> listening;

  /** Binds every address, or none. */
  @Activate
  public Listener(BundleContext context, @Reference Whiteboard whiteboard, ListenerConfig config)
      throws IOException {
    state = Optional.ofNullable(context.getProperty(Host.STATE_PROPERTY)).map(Path::of);
    server = whiteboard.server();
    int threads = (int) KEYS.number("threads", config::threads, 0, 1024);
    long linger = KEYS.number("linger.micros", config::linger_micros, 0, 10_000);
    sockets = new Sockets(server, threads, Duration.of(linger, ChronoUnit.MICROS));
    passwords = new Passwords(server);
    try {
      configure(config);
      status = server.mount(".status", new StatusFile(this::status));
    } catch (IOException | RuntimeException e) {
      sockets.close();
      passwords.close();
      throw e;
    }
    listening = context.registerService(Condition.class, Condition.INSTANCE, properties());
    if (!config.stdio().isEmpty()) {
      String tree = config.stdio();
      Threads.named("stdio").newThread(() -> serveStdio(tree, context.getBundle(0))).start();
    }
  }

  @Modified
  void modified(ListenerConfig config) {
    try {
      configure(config);
      listening.setProperties(properties());
    } catch (IOException | RuntimeException e) {
      LOG.error("the listener keeps its old settings: {}", NinepException.from(e).getMessage());
    }
  }

  @Deactivate
  void deactivate() {
    listening.unregister();
    status.close();
    passwords.close();
    sockets.close();
  }

  /** Whatever can fail comes before anything that changes how clients are served. */
  private void configure(ListenerConfig config) throws IOException {
    long memory = KEYS.number("max.memory", config::max_memory, 0, Long.MAX_VALUE);
    Map<Limit, Long> limits =
        Map.of(
            Limit.MSIZE, KEYS.number("max.msize", config::max_msize, 256, 1 << 30),
            Limit.FIDS, KEYS.number("max.fids", config::max_fids, 1, Integer.MAX_VALUE),
            Limit.BACKLOG, KEYS.number("max.backlog", config::max_backlog, 256, Long.MAX_VALUE),
            Limit.MEMORY, memory == 0 ? Limit.MEMORY.standard() : Math.max(256, memory));
    Policy policy =
        new Policy(
            config.anonymous(),
            config.trust_names(),
            (int) KEYS.number("keepalive.seconds", config::keepalive_seconds, 1, Short.MAX_VALUE),
            KEYS.count("max.connections", config::max_connections),
            KEYS.count("max.tls.connections", config::max_tls_connections),
            KEYS.count("max.attach.seconds", config::max_attach_seconds),
            tls(config));
    Optional<UsersFile> users =
        file(config.users())
            .or(() -> state.map(folder -> folder.resolve("users")))
            .map(UsersFile::new);
    if (users.isPresent()) {
      users.get().read();
    }
    sockets.listen(endpoints(config), policy);
    limits.forEach(server::setLimit);
    passwords.use(users);
    if (config.trust_names()) {
      LOG.warn("trust-names is on: anyone who can reach a tcp address is whoever they claim to be");
    }
  }

  private static List<Endpoint> endpoints(ListenerConfig config) throws IOException {
    List<Endpoint> endpoints = new ArrayList<>();
    if (config.post() && config.stdio().isEmpty()) {
      endpoints.addAll(Endpoint.posted(config.namespace()));
    }
    for (String addresses : config.listen()) {
      // A .cfg file has no lists, so one value may hold several addresses.
      for (String address : addresses.strip().split("[,\\s]+(?=\\w+!)", -1)) {
        if (!address.isEmpty()) {
          endpoints.add(Endpoint.parse(address));
        }
      }
    }
    return endpoints;
  }

  private static Optional<SSLContext> tls(ListenerConfig config) throws IOException {
    Optional<Path> certificate = file(config.tls_cert());
    return certificate.isEmpty()
        ? Optional.empty()
        : Optional.of(Tls.server(certificate.get(), file(config.tls_key()), file(config.tls_ca())));
  }

  private static Optional<Path> file(String name) {
    return name.isEmpty() ? Optional.empty() : Optional.of(Path.of(name));
  }

  private Dictionary<String, Object> properties() {
    return FrameworkUtil.asDictionary(
        Map.of(Condition.CONDITION_ID, "ninep.listening", "ninep.addresses", sockets.addresses()));
  }

  private String status() {
    return Stream.concat(
            sockets.addresses().stream().map(address -> "listener " + Words.quote(address)),
            server.status().stream())
        .collect(Collectors.joining("\n", "", "\n"));
  }

  private void serveStdio(String tree, @Nullable Bundle framework) {
    try {
      server.serve(
          Peer.owner(),
          tree.equals("/") ? "" : tree,
          new FileInputStream(FileDescriptor.in).getChannel(),
          new FileOutputStream(FileDescriptor.out).getChannel());
    } catch (IOException e) {
      LOG.error("standard input failed: {}", e.getMessage());
    }
    try {
      requireNonNull(framework).stop();
    } catch (BundleException e) {
      LOG.error("the framework did not stop: {}", e.getMessage());
    }
  }
}
