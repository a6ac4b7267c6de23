package org.ninep.auth.internal;

import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.ninep.auth.internal.p9any.P9anyLogin;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Keys;
import org.ninep.protocol.support.Loader;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.FileLimit;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Registers {@link Logins}, on which the other components depend, once its files are checked. */
@Component(
    service = {},
    configurationPid = {AuthConfig.PID, AuthConfig.FLAGS})
@Capability(
    namespace = "osgi.service",
    attribute = "objectClass:List<String>=\"org.ninep.auth.internal.Logins\"")
public final class AuthComponent {
  private static final Logger LOG = LoggerFactory.getLogger(AuthComponent.class);
  private static final Keys KEYS = new Keys(AuthConfig.PID);

  private final BundleContext context;
  private final Loader<Logins.Settings, Logins> loader;

  /** Checks the settings, and leaves the files to another thread. */
  @Activate
  public AuthComponent(BundleContext context, AuthConfig config) throws NinepException {
    this.context = context;
    loader = new Loader<>(context, Logins.class, Logins::new, Logins::configure);
    loader.configure(settings(config));
  }

  @Modified
  void modified(AuthConfig config) {
    try {
      loader.configure(settings(config));
    } catch (NinepException e) {
      LOG.error("{}; the old settings stay", Printable.escape(e.getMessage()));
    }
  }

  @Deactivate
  void deactivate() {
    loader.close();
  }

  private Logins.Settings settings(AuthConfig config) throws NinepException {
    String domain = config.p9any_domain();
    if (!P9anyLogin.isDomain(domain)) {
      throw KEYS.bad(
          "p9any.domain",
          "must be one word of at most 47 bytes with no @, not " + Printable.excerpt(domain));
    }
    return new Logins.Settings(
        file("p9any.keys", config.p9any_keys(), "dp9ik-keys"),
        new FileLimit("max.keys", KEYS.count("max.keys", config::max_keys)),
        domain,
        file("inferno.certificate", config.inferno_certificate(), "inferno-certificate"),
        config.inferno_required() || !config.inferno_certificate().isEmpty());
  }

  private Path file(String key, String configured, String standard) throws NinepException {
    String state = context.getProperty(Host.STATE_PROPERTY);
    File usual = state == null ? context.getDataFile(standard) : new File(state, standard);
    File file = configured.isEmpty() ? usual : new File(configured);
    if (file == null) {
      throw KEYS.bad(key, "must be set, since this framework has no data area");
    }
    try {
      return file.toPath().toAbsolutePath();
    } catch (InvalidPathException e) {
      throw KEYS.bad(key, "must be a file name, not " + Printable.excerpt(configured));
    }
  }
}
