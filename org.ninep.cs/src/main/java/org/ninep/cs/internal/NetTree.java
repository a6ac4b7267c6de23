package org.ninep.cs.internal;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.ninep.protocol.Stat;
import org.ninep.protocol.file.QueryFile;
import org.ninep.protocol.text.Words;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;

/** The directory {@code /net}: {@code cs}, and {@code .status}, which is not listed. */
final class NetTree implements FileTree {
  private final Cs cs;
  private final QueryFile file;
  private final Node root;

  NetTree(Cs cs, String owner) {
    this.cs = cs;
    file = new QueryFile(Stat.of(1, "cs", 0666, owner), (user, query) -> ask(query));
    Node status = Node.text(Stat.of(2, ".status", 0444, owner), this::status);
    root =
        Node.directory(Stat.of(0, "/", Stat.DMDIR | 0555, owner), List.of(file), List.of(status));
  }

  @Override
  public Node root() {
    return root;
  }

  @Override
  public boolean mayBlock() {
    return false;
  }

  private CompletionStage<List<String>> ask(String query) {
    file.setLimit(cs.settings().limits().unreadBytes());
    return cs.query(query);
  }

  private String status() {
    StringBuilder text = new StringBuilder();
    cs.status().forEach(line -> text.append(Words.join(line)).append('\n'));
    return text.append("unread ").append(file.unreadBytes()).append('\n').toString();
  }
}
