package org.ninep.registry.internal.osgi;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.registry.internal.core.Subscription;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Filter;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs {@link Imports} while {@code import.filter} is set. The runtime orders all calls. */
@Component(
    service = {},
    configurationPid = {Config.PID, Config.FLAGS})
public final class ImportComponent {
  private static final Logger LOG = LoggerFactory.getLogger(ImportComponent.class);

  private final BundleContext context;
  private final RegistryCore core;
  private @Nullable Imports imports;
  private @Nullable Subscription subscription;

  /** Starts importing, or throws an exception whose message is one line for the operator. */
  @Activate
  public ImportComponent(BundleContext context, @Reference RegistryCore core, Config config)
      throws NinepException {
    this.context = context;
    this.core = core;
    configure(config);
  }

  @Modified
  void modified(Config config) {
    try {
      configure(config);
    } catch (NinepException e) {
      LOG.error("{}; the old filter stays", Printable.escape(e.getMessage()));
    }
  }

  @Deactivate
  void deactivate() {
    if (subscription != null && imports != null) {
      subscription.close();
      imports.close();
    }
    subscription = null;
    imports = null;
  }

  private void configure(Config config) throws NinepException {
    int limit =
        (int)
            RegistrySettings.KEYS.number("max.imports", config::max_imports, 0, Integer.MAX_VALUE);
    String text = config.import_filter().strip();
    if (text.isEmpty()) {
      deactivate();
      return;
    }
    Imports.Choice choice = new Imports.Choice(filter(text), limit);
    if (subscription != null && imports != null) {
      imports.choose(choice);
      subscription.restart();
    } else {
      imports = new Imports(context, choice);
      subscription =
          new Subscription(core.services().catalog(), List.of(), imports, core.callbacks());
    }
  }

  private static Filter filter(String text) throws NinepException {
    try {
      return FrameworkUtil.createFilter(text);
    } catch (InvalidSyntaxException e) {
      throw RegistrySettings.KEYS.bad(
          "import.filter",
          "must be a filter such as (attr.kind=printer), not " + Printable.excerpt(text));
    }
  }
}
