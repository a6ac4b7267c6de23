package org.ninep.listener.internal;

import java.io.IOException;
import java.util.Map;
import org.ninep.protocol.auth.Authenticator;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.server.Peer;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.tree.FileTree;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/**
 * The name space: every {@link FileTree} and {@link Authenticator} service, in one {@link Server}.
 * It has no configuration, so it outlasts any change to the listener's.
 */
@Component(
    service = {Whiteboard.class, Dialer.class},
    immediate = true)
public final class Whiteboard implements Dialer {
  private static final String TREE_NAME = "ninep.tree.name";

  private final Server server = new Server();
  private final Contributions<FileTree> trees = new Contributions<>(TREE_NAME, server::mount);
  private final Contributions<Authenticator> mechanisms =
      new Contributions<>(Authenticator.MECHANISM, server::offer);

  /** Makes an empty name space. */
  @Activate
  public Whiteboard() {}

  Server server() {
    return server;
  }

  @Override
  public Client local() throws IOException {
    return Client.inProcess(server, Peer.owner());
  }

  @Override
  public Client dial(String address, Credentials credentials) throws IOException {
    return Dialer.of(server).dial(address, credentials);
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

  @Deactivate
  void deactivate() {
    server.close();
  }
}
