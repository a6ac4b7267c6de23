package org.ninep.listener.internal;

import static java.util.Objects.requireNonNull;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Dictionary;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.ninep.listener.internal.socket.Endpoint;
import org.ninep.protocol.Stat;
import org.ninep.protocol.file.ControlFile;
import org.ninep.protocol.server.Limit;
import org.ninep.protocol.server.Peer;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Threads;
import org.ninep.protocol.text.Words;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.User;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.Version;
import org.osgi.service.condition.Condition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A framework's name space while it is served, with the owner's files {@code .status}, {@code
 * .users} and {@code .ctl}. For as long there is a {@link Condition} called {@code
 * ninep.listening}, whose property {@code ninep.addresses} says where. One thread at a time
 * configures or closes it.
 */
public final class ServedNamespace implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ServedNamespace.class);
  private static final Duration LOGIN_WAIT = Duration.ofSeconds(30);

  /** The whole configuration. The last three count only at the start. */
  record Options(
      ListenerSettings settings,
      Map<Limit, Long> limits,
      int threads,
      Duration linger,
      String stdio) {}

  /** Who is connected, and who may connect, is the owner's business alone. */
  private record OwnersFile(Node root) implements FileTree {
    @Override
    public boolean admits(User user) {
      return user.hostOwner();
    }
  }

  private final Server server;
  private final Bundle framework;
  private final Version version;
  private final long started = System.nanoTime();
  private final Listening listening;
  private final List<Server.Registration> files = new ArrayList<>();
  private final ServiceRegistration<Condition> condition;

  ServedNamespace(BundleContext context, Whiteboard whiteboard, Options options)
      throws IOException {
    server = whiteboard.server();
    framework = requireNonNull(context.getBundle(0));
    version = context.getBundle().getVersion();
    listening = new Listening(server, options.threads(), options.linger());
    try {
      mount(Node.text(Stat.of(0, ".status", 0444, Host.user()), this::status));
      mount(listening.usersFile());
      mount(
          new ControlFile(Stat.of(0, ".ctl", 0222, Host.user()))
              .on("stop", (user, words) -> stopFramework()));
      options.limits().forEach(server::setLimit);
      listening.configure(options.settings());
      awaitLogins(whiteboard, options.settings().endpoints());
      condition = context.registerService(Condition.class, Condition.INSTANCE, properties());
    } catch (IOException | RuntimeException e) {
      release();
      throw e;
    }
    if (!options.stdio().isEmpty()) {
      Threads.start("stdio", () -> serveStdio(options.stdio()));
    }
  }

  void configure(Options options) throws IOException {
    listening.configure(options.settings());
    options.limits().forEach(server::setLimit);
    condition.setProperties(properties());
  }

  @Override
  public void close() {
    try {
      condition.unregister();
    } finally {
      release();
    }
  }

  /** The bundle that has an address's login starts alongside this one. */
  private static void awaitLogins(Whiteboard whiteboard, List<Endpoint> endpoints)
      throws InterruptedIOException {
    try {
      for (Endpoint endpoint : endpoints) {
        if (endpoint instanceof Endpoint.Inet inet
            && inet.hasLogin()
            && !whiteboard.awaitLogin(inet.network(), LOGIN_WAIT)) {
          LOG.warn("{} refuses its clients until the bundle org.ninep.auth has started", inet);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }

  private void mount(Node file) throws IOException {
    files.add(server.mount(file.stat().name(), new OwnersFile(file)));
  }

  private void release() {
    files.forEach(Server.Registration::close);
    listening.close();
  }

  private Dictionary<String, Object> properties() {
    return FrameworkUtil.asDictionary(
        Map.of(
            Condition.CONDITION_ID, "ninep.listening", "ninep.addresses", listening.addresses()));
  }

  private String status() {
    List<String> lines = new ArrayList<>();
    listening.addresses().forEach(address -> lines.add("listener " + Words.quote(address)));
    lines.addAll(server.status());
    Runtime java = Runtime.getRuntime();
    lines.add("version " + version);
    lines.add("pid " + ProcessHandle.current().pid());
    lines.add("uptime " + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - started));
    lines.add("heap " + (java.totalMemory() - java.freeMemory()) + " " + java.maxMemory());
    return String.join("\n", lines) + "\n";
  }

  private void serveStdio(String tree) {
    try {
      server.serve(
          Peer.owner(),
          tree.equals("/") ? "" : tree,
          new FileInputStream(FileDescriptor.in).getChannel(),
          new FileOutputStream(FileDescriptor.out).getChannel());
    } catch (IOException e) {
      LOG.error("standard input failed: {}", e.getMessage());
    }
    stopFramework();
  }

  private void stopFramework() {
    try {
      framework.stop();
    } catch (BundleException e) {
      LOG.error("the framework did not stop: {}", e.getMessage());
    }
  }
}
