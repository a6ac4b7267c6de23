package org.ninep.registry.internal.osgi;

import java.util.concurrent.ExecutorService;
import org.ninep.protocol.Stat;
import org.ninep.protocol.support.Threads;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.TreeName;
import org.ninep.protocol.tree.User;
import org.ninep.registry.internal.tree.RegistryTree;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Serves the registry as the tree {@code registry}. */
@Component
@TreeName("registry")
public final class RegistryTreeComponent implements FileTree {
  private final ExecutorService worker = Threads.serial("registry-worker");
  private final RegistryTree tree;

  /** Makes the tree. */
  @Activate
  public RegistryTreeComponent(@Reference RegistryCore core) {
    tree = new RegistryTree(core.services(), core.owner(), worker);
  }

  @Deactivate
  void deactivate() {
    worker.shutdown();
  }

  @Override
  public Node root() {
    return tree.root();
  }

  @Override
  public boolean mayBlock() {
    return tree.mayBlock();
  }

  @Override
  public boolean isOwner(User user, Stat file) {
    return tree.isOwner(user, file);
  }
}
