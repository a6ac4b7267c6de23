package org.ninep.plumber.internal.tree;

import java.io.IOException;
import java.util.Iterator;
import java.util.stream.Stream;
import org.ninep.plumber.internal.core.Exchange;
import org.ninep.plumber.internal.core.Explanation.Detail;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.ports.Port;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Qid;
import org.ninep.protocol.Stat;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.User;

/** The plumber's directory. Writing rules runs commands, so it is for the host's owner alone. */
public class PlumbTree implements FileTree, Node {
  private static final long FIRST_PORT_PATH = 16;

  private final Exchange exchange;
  private final Stat root;
  private final Node send;
  private final Node rules;
  private final Node explain;
  private final Node status;
  private final Node outcome;
  private final Node log;

  public PlumbTree(Exchange exchange, String owner) {
    this.exchange = exchange;
    root = Stat.of(0, "/", Stat.DMDIR | 0500, owner);
    send = Node.file(entry(1, "send", 0200), () -> new SendHandle(exchange));
    rules = new RulesFile(entry(2, "rules", 0600), exchange);
    explain = Node.file(entry(3, ".explain", 0600), () -> new ExplainHandle(exchange, Detail.FULL));
    status =
        Node.file(entry(4, ".status", 0400), () -> new ReportHandle(exchange, exchange::status));
    outcome =
        Node.file(entry(5, ".outcome", 0600), () -> new ExplainHandle(exchange, Detail.BRIEF));
    log = Node.file(entry(6, ".log", 0400), () -> new ReportHandle(exchange, exchange.log()::text));
  }

  @Override
  public Node root() {
    return this;
  }

  @Override
  public boolean mayBlock() {
    return false;
  }

  @Override
  public boolean admits(User user) {
    return user.hostOwner();
  }

  @Override
  public boolean isOwner(User user, Stat file) {
    return user.hostOwner();
  }

  @Override
  public Stat stat() {
    return root.withVersion(exchange.ports().size());
  }

  @Override
  public Node walk(String name) throws NinepException {
    return switch (name) {
      case "send" -> send;
      case "rules" -> rules;
      case ".explain" -> explain;
      case ".status" -> status;
      default -> {
        // A rule may name a port .log or .outcome, and then that name is the port's.
        Port port = exchange.ports().find(Text.of(name));
        if (port != null) {
          yield Node.file(entry(port), () -> new PortHandle(port.open()));
        } else if (name.equals(".outcome") || name.equals(".log")) {
          yield name.equals(".log") ? log : outcome;
        }
        throw NinepException.notFound();
      }
    };
  }

  @Override
  public Iterator<Stat> list() throws IOException {
    Stream<Stat> ports = exchange.ports().stream().map(this::entry);
    return Stream.concat(Stream.of(send.stat(), rules.stat()), ports).iterator();
  }

  private Stat entry(Port port) {
    return entry(FIRST_PORT_PATH + port.number(), port.name(), 0400);
  }

  private Stat entry(long path, String name, int mode) {
    return root.withQid(new Qid(Qid.QTFILE, 0, path)).withName(name).withMode(mode);
  }
}
