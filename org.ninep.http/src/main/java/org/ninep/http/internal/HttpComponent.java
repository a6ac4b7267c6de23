package org.ninep.http.internal;

import java.io.IOException;
import java.util.Dictionary;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.cs.ConnectionServer;
import org.ninep.protocol.client.Dialer;
import org.ninep.registry.Registry;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.condition.Condition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves HTTP if an address is configured. While it does, there is a {@link Condition} called
 * {@code ninep.http}, whose property {@code ninep.http.url} says where. Its references are
 * optional, since a service that is missing is just what {@code /health} is there to report.
 */
@Component(
    configurationPid = {HttpConfig.PID, HttpConfig.PID + ".flags"},
    service = {})
public final class HttpComponent {
  private static final Logger LOG = LoggerFactory.getLogger(HttpComponent.class);

  @Reference(cardinality = ReferenceCardinality.OPTIONAL)
  volatile @Nullable Registry registry;

  @Reference(cardinality = ReferenceCardinality.OPTIONAL)
  volatile @Nullable ConnectionServer cs;

  @Reference(cardinality = ReferenceCardinality.OPTIONAL)
  volatile @Nullable Dialer dialer;

  private final Backends backends = new Backends(() -> registry, () -> cs, () -> dialer);

  // Declarative Services calls one method at a time.
  private @Nullable Serving serving;

  private record Serving(
      HttpSettings settings, WebServer server, ServiceRegistration<Condition> condition) {}

  @Activate
  void activate(BundleContext context, HttpConfig config) throws IOException {
    serve(context, settings(config));
  }

  /** The old server must go first, since the new one usually wants its port. */
  @Modified
  void modified(BundleContext context, HttpConfig config) throws IOException {
    HttpSettings old = serving == null ? null : serving.settings();
    try {
      serve(context, settings(config));
    } catch (IOException e) {
      LOG.error("{}; the old settings stay", e.getMessage());
      serve(context, old);
    }
  }

  @Deactivate
  void deactivate() {
    if (serving != null) {
      serving.condition().unregister();
      serving.server().close();
      serving = null;
    }
  }

  private static @Nullable HttpSettings settings(HttpConfig config) throws IOException {
    return config.address().isEmpty() ? null : HttpSettings.of(config);
  }

  private void serve(BundleContext context, @Nullable HttpSettings settings) throws IOException {
    if (serving != null && serving.settings().equals(settings)) {
      return;
    }
    deactivate();
    if (settings != null) {
      WebServer server = new WebServer(settings, backends);
      Dictionary<String, String> properties =
          FrameworkUtil.asDictionary(
              Map.of(Condition.CONDITION_ID, "ninep.http", "ninep.http.url", server.url()));
      serving =
          new Serving(
              settings,
              server,
              context.registerService(Condition.class, Condition.INSTANCE, properties));
    }
  }
}
