package org.ninep.cs.internal;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.ninep.cs.internal.host.LocalMachine;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Keys;
import org.ninep.protocol.support.Loader;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Has the database read, and then registers {@link Cs}, on which the other components depend. */
@Component(
    service = {},
    configurationPid = {"org.ninep.cs", "org.ninep.cs.flags"})
@Capability(
    namespace = "osgi.service",
    attribute = "objectClass:List<String>=\"org.ninep.cs.internal.Cs\"")
public final class CsComponent {
  private static final Logger LOG = LoggerFactory.getLogger(CsComponent.class);
  private static final Keys KEYS = new Keys("org.ninep.cs");

  private final Loader<CsSettings, Cs> loader;

  /** Starts cs, or throws an exception whose message is one line for the operator. */
  @Activate
  public CsComponent(BundleContext context, CsConfiguration configuration) throws NinepException {
    loader = new Loader<>(context, Cs.class, CsComponent::open, CsComponent::update);
    loader.configure(settings(configuration));
  }

  @Modified
  void modified(CsConfiguration configuration) {
    try {
      loader.configure(settings(configuration));
    } catch (NinepException e) {
      LOG.error("{}; the old settings stay", e.getMessage());
    }
  }

  @Deactivate
  void deactivate() {
    loader.close();
  }

  private static Cs open(CsSettings settings) throws IOException {
    return new Cs(
        settings, new LocalMachine(Path.of("/etc/services")), Threads.timer("cs-deadlines"));
  }

  private static void update(Cs cs, CsSettings settings) {
    var unused = cs.configure(settings);
  }

  private static @Nullable Path path(String ndb) throws NinepException {
    try {
      return ndb.isEmpty() ? null : Path.of(ndb).toAbsolutePath().normalize();
    } catch (InvalidPathException e) {
      throw KEYS.bad("ndb", "must be a file's name, not " + Printable.excerpt(ndb));
    }
  }

  private static CsSettings settings(CsConfiguration from) throws NinepException {
    long database = KEYS.number("max.database.bytes", from::max_database_bytes, 0, Long.MAX_VALUE);
    String net = from.net();
    if (net.chars().anyMatch(c -> c <= ' ')) {
      throw KEYS.bad("net", "must be a path with no space, not " + Printable.excerpt(net));
    }
    return new CsSettings(
        path(from.ndb()),
        database == 0 ? Runtime.getRuntime().maxMemory() / 6 : database,
        net.replaceFirst("/+$", ""),
        from.sysname(),
        from.dns(),
        from.verbose(),
        new CsSettings.Limits(
            KEYS.count("max.query.bytes", from::max_query_bytes),
            (int) KEYS.number("max.lookups", from::max_lookups, 1, Background.THREADS / 2),
            Duration.ofMillis(KEYS.count("max.lookup.millis", from::max_lookup_millis)),
            Duration.ofMillis(KEYS.count("max.source.millis", from::max_source_millis)),
            KEYS.count("max.waiting", from::max_waiting),
            KEYS.count("max.addresses", from::max_addresses),
            KEYS.number("max.unread.bytes", from::max_unread_bytes, 1, Long.MAX_VALUE)));
  }
}
