package org.ninep.plumber.internal.osgi;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.ninep.plumber.Message;
import org.ninep.plumber.PlumbPort;
import org.ninep.plumber.internal.core.Exchange;
import org.ninep.plumber.internal.ports.Demand;
import org.ninep.plumber.internal.ports.Port;
import org.ninep.plumber.internal.ports.Reader;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes each {@link PlumbPort} service a reader of its port. */
@Component(immediate = true)
public final class PortsWhiteboard {
  private static final Logger LOG = LoggerFactory.getLogger(PortsWhiteboard.class);
  private static final String NAME = "ninep.port.name";

  private final Exchange exchange;

  /** By service id. */
  private final Map<Object, Subscription> subscriptions = new ConcurrentHashMap<>();

  @Activate
  public PortsWhiteboard(@Reference Exchange exchange) {
    this.exchange = exchange;
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addPort(PlumbPort service, Map<String, ?> properties) {
    try {
      if (!(properties.get(NAME) instanceof String name)) {
        throw new NinepException("it needs one string as its property " + NAME);
      }
      Subscription subscription = new Subscription(service, exchange.port(name));
      subscriptions.put(id(properties), subscription);
      subscription.reader.read(subscription);
    } catch (NinepException e) {
      LOG.warn("plumb port service {} is ignored: {}", id(properties), e.getMessage());
    }
  }

  void updatedPort(PlumbPort service, Map<String, ?> properties) {
    Subscription old = subscriptions.get(id(properties));
    if (old == null || !old.port.name().equals(properties.get(NAME))) {
      removePort(properties);
      addPort(service, properties);
    }
  }

  void removePort(Map<String, ?> properties) {
    Subscription subscription = subscriptions.remove(id(properties));
    if (subscription != null) {
      subscription.close();
    }
  }

  @Deactivate
  void deactivate() {
    subscriptions.values().forEach(Subscription::close);
  }

  private static Object id(Map<String, ?> properties) {
    return requireNonNull(properties.get("service.id"));
  }

  /** Asks for a message, has a worker give it to the service, and asks again. */
  private final class Subscription implements Demand {
    private final PlumbPort service;
    private final Port port;
    private final Reader reader;
    private volatile boolean closed;

    Subscription(PlumbPort service, Port port) {
      this.service = service;
      this.port = port;
      this.reader = port.open();
    }

    @Override
    public int count() {
      return Integer.MAX_VALUE;
    }

    @Override
    public boolean accept(byte[] bytes) {
      return later(() -> service.receive(Message.unpack(bytes)));
    }

    @Override
    public boolean lose(long messages) {
      return later(() -> service.lost(messages));
    }

    void close() {
      closed = true;
      reader.close();
    }

    private boolean later(Call call) {
      exchange.callers().executeAlways(() -> make(call));
      return true;
    }

    private void make(Call call) {
      try {
        if (!closed) {
          call.run();
        }
      } catch (Exception | Error e) {
        String failure = Printable.escape(NinepException.from(e).getMessage());
        LOG.warn("a reader of plumb port {} failed: {}", Printable.excerpt(port.name()), failure);
      }
      reader.read(this);
    }
  }

  private interface Call {
    void run() throws NinepException;
  }
}
