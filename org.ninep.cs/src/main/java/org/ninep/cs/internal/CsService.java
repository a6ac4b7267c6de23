package org.ninep.cs.internal;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.ninep.cs.ConnectionServer;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Workers;
import org.ninep.protocol.text.DialString;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.TreeName;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Serves cs as a tree and as a Java service. */
@Component(immediate = true)
@TreeName("net")
public final class CsService implements FileTree, ConnectionServer {
  private static final int STUCK_CALLERS = 256;

  private final Cs cs;
  private final NetTree tree;
  private final Workers callers = new Workers("cs-callers", STUCK_CALLERS);

  /** Makes the tree. */
  @Activate
  public CsService(@Reference Cs cs) {
    this.cs = cs;
    tree = new NetTree(cs, Host.user());
  }

  @Deactivate
  void deactivate() {
    callers.close();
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
  public CompletionStage<List<DialString>> translate(String address) {
    return apart(cs.translate(address));
  }

  @Override
  public CompletionStage<List<String>> query(String query) {
    return apart(cs.query(query));
  }

  /** What a caller chains to a stage may block, so it must not run on the threads of cs. */
  private <T> CompletionStage<T> apart(CompletableFuture<T> result) {
    return result.isDone() ? result : result.whenCompleteAsync((answer, error) -> {}, callers);
  }
}
