package org.ninep.registry.zookeeper.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.framework.api.ACLProvider;
import org.apache.curator.retry.RetryNTimes;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.ZooKeeper;
import org.apache.zookeeper.client.ZKClientConfig;
import org.apache.zookeeper.common.PathUtils;
import org.apache.zookeeper.common.ZKConfig;
import org.apache.zookeeper.data.ACL;
import org.apache.zookeeper.data.Id;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Keys;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;
import org.ninep.protocol.text.Words;

/** The way to an ensemble. Curator keeps it connected, and replaces a session that has expired. */
final class Ensemble implements AutoCloseable {
  private static final String DEFAULT_PATH = "/ninep";

  /** ZooKeeper's bits for these are 1, 2, 4, 8 and 16. */
  private static final String PERMISSIONS = "rwcda";

  /** The names of all services come in one reply, which ZooKeeper's usual 1 MiB would not hold. */
  private static final int LARGEST_REPLY = 256 << 20;

  private final String hosts;
  private final NodeLayout layout;
  private final Duration patience;
  private final int largestRequest;
  private final boolean restricted;
  private final CuratorFramework curator;

  Ensemble(ZooKeeperConfig config) throws NinepException {
    String connect = config.connect().strip();
    int slash = connect.indexOf('/');
    hosts = checkHosts(slash < 0 ? connect : connect.substring(0, slash));
    List<ACL> acl = acl(config);
    layout = new NodeLayout(checkPath(slash < 0 ? DEFAULT_PATH : connect.substring(slash)), acl);
    patience =
        Duration.ofMillis(
            new Keys(ZooKeeperConfig.PID).count("connect.timeout", config::connect_timeout));
    restricted = !config.user().isEmpty() || !config.acl().isBlank();
    largestRequest =
        (int)
            new Keys(ZooKeeperConfig.PID)
                .number("max.request", config::max_request, RequestLimit.LEAST, Integer.MAX_VALUE);
    int timeout = new Keys(ZooKeeperConfig.PID).count("session.timeout", config::session_timeout);
    CuratorFrameworkFactory.Builder builder =
        CuratorFrameworkFactory.builder()
            .connectString(hosts)
            .ensembleTracker(false)
            .sessionTimeoutMs(timeout)
            .connectionTimeoutMs(timeout)
            .retryPolicy(new RetryNTimes(0, 0))
            .defaultData(new byte[0])
            .dontUseContainerParents()
            .aclProvider(new SameAcl(acl))
            .threadFactory(Threads.named("registry-curator"))
            .zkClientConfig(clientConfig(config));
    if (!config.user().isEmpty()) {
      builder.authorization("digest", (config.user() + ":" + config._password()).getBytes(UTF_8));
    }
    curator = builder.build();
  }

  String hosts() {
    return hosts;
  }

  NodeLayout layout() {
    return layout;
  }

  /** Returns how long to wait for the first connection. */
  Duration patience() {
    return patience;
  }

  int largestRequest() {
    return largestRequest;
  }

  /** Returns whether the configuration says who may use the nodes. */
  boolean isRestricted() {
    return restricted;
  }

  /** Starts connecting. {@code onChange} runs whenever the connection comes or goes. */
  void start(Runnable onChange) {
    curator.getConnectionStateListenable().addListener((client, state) -> onChange.run());
    curator.start();
  }

  /**
   * Returns the client of the present session. Requests on it keep their order among its watch
   * events, and are never repeated or moved to another session, all of which the store relies on.
   */
  ZooKeeper client() throws Exception {
    return curator.getZookeeperClient().getZooKeeper();
  }

  /** Gives up the present session. */
  void abandonSession() throws Exception {
    curator.getZookeeperClient().reset();
  }

  /** Makes the registry's nodes where they are missing, unless they have another format. */
  void prepare() throws Exception {
    create(layout.format(), NodeLayout.FORMAT);
    String format = new String(curator.getData().forPath(layout.format()), UTF_8);
    if (!format.equals(NodeLayout.FORMAT)) {
      throw new NinepException(
          "%s has format %s; this ninep reads %s"
              .formatted(layout.root(), Printable.excerpt(format), NodeLayout.FORMAT));
    }
    for (String folder : layout.folders()) {
      create(folder, "");
    }
  }

  @Override
  public void close() {
    curator.close();
  }

  private void create(String path, String data) throws Exception {
    try {
      if (curator.checkExists().forPath(path) == null) {
        curator.create().creatingParentsIfNeeded().forPath(path, data.getBytes(UTF_8));
      }
    } catch (KeeperException.NodeExistsException e) {
      // Another server is starting too.
    }
  }

  private static ZKClientConfig clientConfig(ZooKeeperConfig config) throws NinepException {
    ZKClientConfig client = new ZKClientConfig();
    client.setProperty(ZKConfig.JUTE_MAXBUFFER, Integer.toString(LARGEST_REPLY));
    if (config.tls()) {
      client.setProperty(ZKClientConfig.SECURE_CLIENT, "true");
      client.setProperty(
          ZKClientConfig.ZOOKEEPER_CLIENT_CNXN_SOCKET,
          "org.apache.zookeeper.ClientCnxnSocketNetty");
      keys(client, "keyStore", config.tls_keystore(), config._tls_keystore_password());
      keys(client, "trustStore", config.tls_truststore(), config._tls_truststore_password());
    } else if (!config.tls_keystore().isEmpty() || !config.tls_truststore().isEmpty()) {
      throw bad("tls", "false", "true, since a key store or trust store is set");
    }
    return client;
  }

  private static void keys(ZKClientConfig client, String kind, String file, String password)
      throws NinepException {
    if (!file.isEmpty()) {
      if (!new File(file).canRead()) {
        throw bad("tls." + kind.toLowerCase(Locale.ROOT), file, "a file that can be read");
      }
      client.setProperty("zookeeper.ssl." + kind + ".location", file);
      client.setProperty("zookeeper.ssl." + kind + ".password", password);
    }
  }

  /** ZooKeeper asks a list whether it holds null, which those of {@code List.of} refuse. */
  private static List<ACL> acl(ZooKeeperConfig config) throws NinepException {
    String standard = config.user().isEmpty() ? "world:anyone:crwda" : "auth::crwda";
    List<ACL> acl = new ArrayList<>();
    for (String word : Words.split(config.acl().isBlank() ? standard : config.acl())) {
      int first = word.indexOf(':');
      int last = word.lastIndexOf(':');
      if (first <= 0 || first == last || !word.substring(last + 1).matches("[crwda]+")) {
        throw bad("acl", word, "scheme:id:crwda");
      }
      int permissions = 0;
      for (int i = last + 1; i < word.length(); i++) {
        permissions |= 1 << PERMISSIONS.indexOf(word.charAt(i));
      }
      acl.add(
          new ACL(permissions, new Id(word.substring(0, first), word.substring(first + 1, last))));
    }
    return acl;
  }

  private static String checkHosts(String hosts) throws NinepException {
    for (String host : hosts.split(",", -1)) {
      String port = host.substring(host.lastIndexOf(':') + 1);
      if (!host.matches("\\s*\\S+:\\d{1,5}") || Integer.parseInt(port) > 0xffff) {
        throw bad("connect", hosts, "HOST:PORT[,...][/path]");
      }
    }
    return hosts;
  }

  private static String checkPath(String path) throws NinepException {
    try {
      PathUtils.validatePath(path);
      return path.equals("/") ? "" : path;
    } catch (IllegalArgumentException e) {
      throw bad("connect", path, "a path such as " + DEFAULT_PATH);
    }
  }

  private static NinepException bad(String key, String value, String expected) {
    return new NinepException(
        "zookeeper: bad " + key + " " + Printable.excerpt(value) + ": expected " + expected);
  }

  private record SameAcl(List<ACL> acl) implements ACLProvider {
    @Override
    public List<ACL> getDefaultAcl() {
      return acl;
    }

    @Override
    public List<ACL> getAclForPath(String path) {
      return acl;
    }
  }
}
