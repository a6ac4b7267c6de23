package org.ninep.plumber.internal.osgi;

import java.nio.file.InvalidPathException;
import org.ninep.plumber.internal.core.Exchange;
import org.ninep.plumber.internal.core.PlumberSettings;
import org.ninep.plumber.internal.host.Desktop;
import org.ninep.plumber.internal.host.HostFiles;
import org.ninep.plumber.internal.host.HostStarter;
import org.ninep.plumber.internal.limits.PlumberLimits;
import org.ninep.plumber.internal.parser.Library;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Keys;
import org.ninep.protocol.support.Loader;
import org.ninep.protocol.support.Printable;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.BundleContext;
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
  private static final Keys KEYS = new Keys("org.ninep.plumber");

  /** Lengths up to this can be added without overflow. */
  private static final int MAX_BYTES = 1 << 28;

  /** Includes and groups are read by recursion, on a thread's stack. */
  private static final int MAX_DEPTH = 500;

  private final Loader<PlumberSettings, Exchange> loader;

  /** Starts reading the rules. */
  @Activate
  public ExchangeComponent(BundleContext context, PlumberConfiguration configuration)
      throws NinepException {
    loader = new Loader<>(context, Exchange.class, ExchangeComponent::open, Exchange::configure);
    loader.configure(settings(configuration));
  }

  @Modified
  void modified(PlumberConfiguration configuration) {
    try {
      loader.configure(settings(configuration));
    } catch (NinepException e) {
      LOG.warn("{}; the plumber's old settings stay", Printable.escape(e.getMessage()));
    }
  }

  @Deactivate
  void deactivate() {
    loader.close();
  }

  private static Exchange open(PlumberSettings settings) throws NinepException {
    Library library = Library.ofHost();
    Exchange exchange =
        new Exchange(
            settings, library, Desktop.ofHost(), new HostFiles(library.home()), new HostStarter());
    exchange.warmUp();
    return exchange;
  }

  private static PlumberSettings settings(PlumberConfiguration keys) throws NinepException {
    PlumberLimits limits =
        new PlumberLimits(
            (int) KEYS.number("max.message", keys::max_message, 1, MAX_BYTES),
            (int) KEYS.number("max.header", keys::max_header, 1, MAX_BYTES),
            KEYS.number("max.backlog", keys::max_backlog, 1, Long.MAX_VALUE),
            KEYS.count("max.held", keys::max_held),
            KEYS.number("max.queued", keys::max_queued, 1, Long.MAX_VALUE),
            (int) KEYS.number("max.rules", keys::max_rules, 1, MAX_BYTES),
            (int) KEYS.number("max.includes", keys::max_includes, 1, MAX_DEPTH),
            (int) KEYS.number("max.nesting", keys::max_nesting, 1, MAX_DEPTH),
            (int) KEYS.number("max.expression", keys::max_expression, 1, 1 << 20),
            KEYS.count("max.commands", keys::max_commands),
            KEYS.count("max.ports", keys::max_ports));
    try {
      return new PlumberSettings(
          keys.plumbing(), Host.namespace(keys.namespace()), keys.verbose(), limits);
    } catch (InvalidPathException e) {
      throw KEYS.bad(
          "namespace", "must be a folder's name, not " + Printable.excerpt(keys.namespace()));
    }
  }
}
