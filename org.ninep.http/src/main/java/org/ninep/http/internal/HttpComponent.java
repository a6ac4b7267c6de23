package org.ninep.http.internal;

import java.io.IOException;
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
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.condition.Condition;

/**
 * Serves HTTP if an address is configured. While it does, there is a {@link Condition} called
 * {@code ninep.http}, whose property {@code ninep.http.url} says where. Its references are
 * optional, since a service that is missing is just what {@code /health} is there to report.
 */
@Component(
    configurationPid = {HttpConfig.PID, HttpConfig.PID + ".flags"},
    service = {})
public final class HttpComponent {
  @Reference(cardinality = ReferenceCardinality.OPTIONAL)
  volatile @Nullable Registry registry;

  @Reference(cardinality = ReferenceCardinality.OPTIONAL)
  volatile @Nullable ConnectionServer cs;

  @Reference(cardinality = ReferenceCardinality.OPTIONAL)
  volatile @Nullable Dialer dialer;

  private @Nullable WebServer server;
  private @Nullable ServiceRegistration<Condition> serving;

  @Activate
  void activate(BundleContext context, HttpConfig config) throws IOException {
    if (config.address().isEmpty()) {
      return;
    }
    Backends backends = new Backends(() -> registry, () -> cs, () -> dialer);
    server = new WebServer(HttpSettings.of(config), backends);
    Map<String, String> properties =
        Map.of(Condition.CONDITION_ID, "ninep.http", "ninep.http.url", server.url());
    serving =
        context.registerService(
            Condition.class, Condition.INSTANCE, FrameworkUtil.asDictionary(properties));
  }

  @Deactivate
  void deactivate() {
    if (serving != null && server != null) {
      serving.unregister();
      server.close();
    }
  }
}
