package org.ninep.registry.zookeeper.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.ZooDefs;
import org.apache.zookeeper.ZooKeeper;
import org.apache.zookeeper.data.ACL;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deals with nodes that were made before {@code user} or {@code acl} was set. A node's ACL is its
 * own, so they would stay as open as they were. Those that let anyone do more than the setting does
 * are closed. Any other difference may be an operator's choice, and is only reported.
 */
record AclCheck(ZooKeeper client, NodeLayout layout) {
  private static final Logger LOG = LoggerFactory.getLogger(AclCheck.class);
  private static final int AT_ONCE = 500;

  /** Checks the nodes, once the session has made its own. */
  void run() throws KeeperException, InterruptedException {
    String own = layout.server(client.getSessionId());
    // Here the ensemble has replaced the scheme "auth" by the identities that it stands for.
    Set<ACL> wanted = Set.copyOf(client.getACL(own, null));
    List<String> differing = new ArrayList<>();
    boolean open = false;
    for (String path : frame()) {
      List<ACL> acl = client.getACL(path, null);
      open |= (anyone(acl) & ~anyone(layout.acl())) != 0;
      if (!Set.copyOf(acl).equals(wanted)) {
        differing.add(path);
      }
    }
    if (open) {
      close(own);
    } else if (!differing.isEmpty()) {
      LOG.warn(
          "zookeeper: the ACL of {} is not the configured one, which only new nodes get;"
              + " to change it, use zkCli's setAcl -R",
          differing.get(0));
    }
  }

  /** The node {@code format} goes last, so the next start finishes the job if this one does not. */
  private void close(String own) throws KeeperException, InterruptedException {
    try {
      // An ACL that this server could not change again is not forced on anything.
      client.setACL(own, layout.acl(), -1);
      set(frame().stream().filter(path -> !path.equals(layout.format())).toList());
      for (String folder : List.of(layout.services(), layout.serials())) {
        set(client.getChildren(folder, false).stream().map(key -> folder + "/" + key).toList());
      }
      set(List.of(layout.format()));
      LOG.warn(
          "zookeeper: the nodes under {}/ were open to anyone, and now have the configured ACL",
          layout.root());
    } catch (KeeperException.NoAuthException e) {
      LOG.warn(
          "zookeeper: the nodes under {}/ are open to anyone, and this server lacks the permission"
              + " \"a\" to close {}; use zkCli's setAcl -R",
          layout.root(),
          e.getPath());
    }
  }

  /** Returns the nodes that stand for no service and no server. */
  private List<String> frame() throws KeeperException, InterruptedException {
    List<String> paths = new ArrayList<>(layout.folders());
    Stream.of(layout.root(), layout.format()).filter(path -> !path.isEmpty()).forEach(paths::add);
    if (client.exists(layout.offset(), false) != null) {
      paths.add(layout.offset());
    }
    return paths;
  }

  private void set(List<String> paths) throws KeeperException, InterruptedException {
    for (int at = 0; at < paths.size(); at += AT_ONCE) {
      List<String> some = paths.subList(at, Math.min(paths.size(), at + AT_ONCE));
      for (CompletableFuture<Code> reply : some.stream().map(this::set).toList()) {
        EnsembleSession.await(reply);
      }
    }
  }

  private CompletableFuture<Code> set(String path) {
    CompletableFuture<Code> reply = new CompletableFuture<>();
    client.setACL(
        path,
        layout.acl(),
        -1,
        (result, same, context, stat) -> {
          Code code = Code.get(result);
          if (code == Code.OK || code == Code.NONODE) {
            reply.complete(code);
          } else {
            reply.completeExceptionally(KeeperException.create(code, path));
          }
        },
        null);
    return reply;
  }

  private static int anyone(List<ACL> acl) {
    return acl.stream()
        .filter(entry -> entry.getId().equals(ZooDefs.Ids.ANYONE_ID_UNSAFE))
        .mapToInt(ACL::getPerms)
        .reduce(0, (a, b) -> a | b);
  }
}
