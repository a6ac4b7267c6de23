package org.ninep.cs.internal;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.text.Words;
import org.ninep.protocol.tree.Node;

/** The directory {@code /net}: {@code cs}, and {@code .status}, which is not listed. */
final class NetTree implements Node {
  private final Stat stat;
  private final Node file;
  private final Node status;

  NetTree(Cs cs, String owner) {
    Unread unread = new Unread(() -> cs.settings().limits().unreadBytes());
    stat = Stat.of(0, "/", Stat.DMDIR | 0555, owner);
    file = Node.file(Stat.of(1, "cs", 0666, owner), () -> new CsFile(cs, unread));
    status = Node.text(Stat.of(2, ".status", 0444, owner), () -> status(cs, unread));
  }

  private static String status(Cs cs, Unread unread) {
    StringBuilder text = new StringBuilder();
    cs.status().forEach(line -> text.append(Words.join(line)).append('\n'));
    return text.append("unread ").append(unread.bytes()).append('\n').toString();
  }

  @Override
  public Stat stat() {
    return stat;
  }

  @Override
  public Node walk(String name) throws NinepException {
    return switch (name) {
      case "cs" -> file;
      case ".status" -> status;
      default -> throw NinepException.notFound();
    };
  }

  @Override
  public Iterator<Stat> list() throws IOException {
    return List.of(file.stat()).iterator();
  }
}
