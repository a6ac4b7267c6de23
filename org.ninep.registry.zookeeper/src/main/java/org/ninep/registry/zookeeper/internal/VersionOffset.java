package org.ninep.registry.zookeeper.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.Op;
import org.apache.zookeeper.ZooKeeper;
import org.apache.zookeeper.data.Stat;

/**
 * What is added to ZooKeeper's own counters to give the registry's version. A restore from a backup
 * sets those back, and a server that remembers a later version then raises this.
 *
 * @param amount the number to add
 * @param dataVersion the data version of the node that holds it, or -1 if there is no such node
 */
record VersionOffset(long amount, int dataVersion) {
  static VersionOffset read(ZooKeeper client, NodeLayout layout)
      throws KeeperException, InterruptedException {
    Stat stat = new Stat();
    try {
      byte[] data = client.getData(layout.offset(), false, stat);
      String text = data == null ? "" : new String(data, UTF_8);
      return new VersionOffset(
          text.matches("\\d{1,18}") ? Long.parseLong(text) : 0, stat.getVersion());
    } catch (KeeperException.NoNodeException e) {
      return new VersionOffset(0, -1);
    }
  }

  /** Returns the step that adds to the offset, unless another server has changed it meanwhile. */
  List<Op> raise(NodeLayout layout, long more) {
    byte[] data = Long.toString(amount + more).getBytes(UTF_8);
    return List.of(
        dataVersion < 0
            ? Op.create(layout.offset(), data, layout.acl(), CreateMode.PERSISTENT)
            : Op.setData(layout.offset(), data, dataVersion));
  }
}
