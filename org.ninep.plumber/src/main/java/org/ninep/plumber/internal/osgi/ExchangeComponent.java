package org.ninep.plumber.internal.osgi;

import java.nio.file.InvalidPathException;
import java.util.function.LongSupplier;
import org.ninep.plumber.internal.core.Exchange;
import org.ninep.plumber.internal.core.Settings;
import org.ninep.plumber.internal.host.HostFiles;
import org.ninep.plumber.internal.host.HostStarter;
import org.ninep.plumber.internal.limits.Limits;
import org.ninep.plumber.internal.parser.Library;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Printable;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Owns the plumber. It registers it by hand, for this bundle's other components, so that none of
 * their services appears unless the rules could be read.
 */
@Component(
    immediate = true,
    service = {},
    configurationPid = {"org.ninep.plumber", "org.ninep.plumber.flags"})
@Capability(
    namespace = "osgi.service",
    effective = "active",
    attribute = "objectClass:List<String>=\"org.ninep.plumber.internal.core.Exchange\"")
public final class ExchangeComponent {
  private static final Logger LOG = LoggerFactory.getLogger(ExchangeComponent.class);

  /** Lengths up to this can be added without overflow. */
  private static final int MAX_BYTES = 1 << 28;

  /** Includes and groups are read by recursion, on a thread's stack. */
  private static final int MAX_DEPTH = 500;

  private final Exchange exchange;
  private final ServiceRegistration<Exchange> registration;

  /** Reads the rules. */
  @Activate
  public ExchangeComponent(BundleContext context, PlumberConfiguration configuration)
      throws NinepException {
    exchange =
        new Exchange(settings(configuration), Library.ofHost(), new HostFiles(), new HostStarter());
    registration = context.registerService(Exchange.class, exchange, null);
  }

  @Modified
  void modified(PlumberConfiguration configuration) {
    try {
      exchange.configure(settings(configuration));
    } catch (NinepException e) {
      LOG.warn("{}; the plumber's old settings stay", Printable.escape(e.getMessage()));
    }
  }

  @Deactivate
  void deactivate() {
    registration.unregister();
    exchange.close();
  }

  private static Settings settings(PlumberConfiguration keys) throws NinepException {
    Limits limits =
        new Limits(
            (int) limit("max.message", keys::max_message, MAX_BYTES),
            (int) limit("max.header", keys::max_header, MAX_BYTES),
            limit("max.backlog", keys::max_backlog, Long.MAX_VALUE),
            (int) limit("max.held", keys::max_held, Integer.MAX_VALUE),
            limit("max.queued", keys::max_queued, Long.MAX_VALUE),
            (int) limit("max.rules", keys::max_rules, MAX_BYTES),
            (int) limit("max.includes", keys::max_includes, MAX_DEPTH),
            (int) limit("max.nesting", keys::max_nesting, MAX_DEPTH),
            (int) limit("max.expression", keys::max_expression, 1 << 20),
            (int) limit("max.commands", keys::max_commands, Integer.MAX_VALUE),
            (int) limit("max.ports", keys::max_ports, Integer.MAX_VALUE));
    try {
      return new Settings(
          keys.plumbing(), Host.namespace(keys.namespace()), keys.verbose(), limits);
    } catch (InvalidPathException e) {
      throw new NinepException("org.ninep.plumber: bad namespace: " + e.getMessage());
    }
  }

  /** The framework converts a value when it is asked for, and throws if it is no number. */
  private static long limit(String key, LongSupplier configured, long most) throws NinepException {
    long value;
    try {
      value = configured.getAsLong();
    } catch (RuntimeException e) {
      value = 0;
    }
    if (value < 1 || value > most) {
      throw new NinepException("org.ninep.plumber: " + key + " must be a number from 1 to " + most);
    }
    return value;
  }
}
