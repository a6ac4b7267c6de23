package org.ninep.listener.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ninep.protocol.auth.Authenticator;
import org.ninep.protocol.auth.Login;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.tree.FileTree;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/**
 * The name space: every {@link FileTree}, {@link Authenticator} and {@link Login} service, in one
 * {@link Server}. It has no configuration, so it outlasts any change to the listener's.
 *
 * <p>It registers its own services, once the first trees are bound. If Declarative Services did, a
 * tree that uses the {@link Dialer} would need this component while this one was fetching the tree.
 */
@Component(service = {})
@Capability(
    namespace = "osgi.service",
    attribute =
        "objectClass:List<String>='org.ninep.listener.internal.Whiteboard,"
            + "org.ninep.protocol.client.Dialer'")
public final class Whiteboard {
  private static final String TREE_NAME = "ninep.tree.name";

  private final Server server = new Server();
  private final Contributions<FileTree> trees = new Contributions<>(TREE_NAME, server::mount);
  private final Contributions<Authenticator> mechanisms =
      new Contributions<>(Authenticator.MECHANISM, server::offer);

  private final Contributions<Login> logins = new Contributions<>(Login.NETWORK, server::offer);
  private final List<ServiceRegistration<?>> services = new ArrayList<>();

  @Activate
  void activate(BundleContext context) {
    services.add(context.registerService(Whiteboard.class, this, null));
    services.add(context.registerService(Dialer.class, Dialer.of(server), null));
  }

  Server server() {
    return server;
  }

  boolean awaitLogin(String network, Duration time) throws InterruptedException {
    return logins.await(network, time);
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addTree(FileTree tree, Map<String, Object> properties) {
    trees.put(tree, properties);
  }

  void updatedTree(FileTree tree, Map<String, Object> properties) {
    trees.put(tree, properties);
  }

  void removeTree(Map<String, Object> properties) {
    trees.remove(properties);
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addAuthenticator(Authenticator authenticator, Map<String, Object> properties) {
    mechanisms.put(authenticator, properties);
  }

  void updatedAuthenticator(Authenticator authenticator, Map<String, Object> properties) {
    mechanisms.put(authenticator, properties);
  }

  void removeAuthenticator(Map<String, Object> properties) {
    mechanisms.remove(properties);
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addLogin(Login login, Map<String, Object> properties) {
    logins.put(login, properties);
  }

  void updatedLogin(Login login, Map<String, Object> properties) {
    logins.put(login, properties);
  }

  void removeLogin(Map<String, Object> properties) {
    logins.remove(properties);
  }

  @Deactivate
  void deactivate() {
    services.forEach(ServiceRegistration::unregister);
    server.close();
  }
}
