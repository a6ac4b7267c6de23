package org.ninep.registry.zookeeper.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.List;
import java.util.OptionalLong;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.Op;
import org.apache.zookeeper.data.ACL;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.registry.store.Stored;

/**
 * What is where on the ensemble.
 *
 * <pre>
 * format               the format's version
 * offset               what to add to the version; made after a restore from a backup
 * services/NAME        the holder's session, then the service
 * serials/NAME@SERIAL  there for as long as that service is
 * servers/SESSION      ephemeral; its data version counts that server's transactions
 * </pre>
 *
 * <p>A node that is made again starts again at data version 0, so a change checks the serial's node
 * too. Each update also raises the data version of {@code services}: that, its child version and
 * the offset add up to the registry's version.
 *
 * @param root the path above these, with no final slash
 * @param acl who may use them
 */
record NodeLayout(String root, List<ACL> acl) {
  static final String FORMAT = "1";

  private static final byte[] EMPTY = {};

  String format() {
    return root + "/format";
  }

  String services() {
    return root + "/services";
  }

  String serials() {
    return root + "/serials";
  }

  String offset() {
    return root + "/offset";
  }

  String servers() {
    return root + "/servers";
  }

  List<String> folders() {
    return List.of(services(), serials(), servers());
  }

  String server(long session) {
    return servers() + "/" + Long.toHexString(session);
  }

  /** Returns how many changes the ensemble has counted, from the stat of {@code services}. */
  static long changes(org.apache.zookeeper.data.Stat services) {
    return Integer.toUnsignedLong(services.getCversion())
        + Integer.toUnsignedLong(services.getVersion());
  }

  /** Returns the last element of a path that is directly in a folder, or else null. */
  static @Nullable String child(String folder, String path) {
    boolean inside = path.startsWith(folder) && path.lastIndexOf('/') == folder.length();
    return inside ? path.substring(folder.length() + 1) : null;
  }

  /** Returns the node name for a service. ZooKeeper refuses many characters that names may have. */
  static String key(String name) {
    return URLEncoder.encode(name, UTF_8);
  }

  /** Reads the data of the node {@code services/key}. */
  static Znode decode(String key, byte[] data, int version) throws NinepException {
    String text = new String(data, UTF_8);
    int space = text.indexOf(' ');
    Stored service = Stored.decode(text.substring(space + 1));
    OptionalLong holder = session(text.substring(0, Math.max(0, space)));
    if (holder.isEmpty() || !key(service.name()).equals(key)) {
      throw new NinepException("not the service of this node: " + Printable.excerpt(text));
    }
    return new Znode(service, holder.getAsLong(), version);
  }

  static OptionalLong session(String hex) {
    try {
      return OptionalLong.of(Long.parseUnsignedLong(hex, 16));
    } catch (NumberFormatException e) {
      return OptionalLong.empty();
    }
  }

  static byte[] encode(Stored service, long holder) {
    return (Long.toHexString(holder) + " " + service.encode()).getBytes(UTF_8);
  }

  List<Op> add(Stored service, long holder) {
    return List.of(
        Op.create(path(service), encode(service, holder), acl, CreateMode.PERSISTENT),
        Op.create(serial(service), EMPTY, acl, CreateMode.PERSISTENT));
  }

  List<Op> update(Znode node, Stored service, long holder) {
    return List.of(
        Op.check(serial(service), -1),
        Op.setData(path(service), encode(service, holder), node.version()),
        Op.setData(services(), EMPTY, -1));
  }

  List<Op> remove(Znode node) {
    return List.of(
        Op.delete(serial(node.service()), -1), Op.delete(path(node.service()), node.version()));
  }

  /** Returns the step that only a session's {@code number}th transaction, from 0, can take. */
  Op receipt(long session, int number) {
    return Op.setData(server(session), EMPTY, number);
  }

  private String path(Stored service) {
    return services() + "/" + key(service.name());
  }

  private String serial(Stored service) {
    return serials() + "/" + key(service.name()) + "@" + service.serial();
  }
}
