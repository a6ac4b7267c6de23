package org.ninep.gogo.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.server.Peer;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;

/**
 * A server in this process with the files that the commands use. Each gives the replies that a test
 * has queued for it, one a read, and notes what is done to it.
 */
public final class FakeServer implements Dialer, AutoCloseable {
  /** Each write as {@code file < text}, and each clunk that commits one as {@code file done}. */
  public final List<String> log = new CopyOnWriteArrayList<>();

  /** Each address that was dialled, and the user. */
  public final List<String> dialled = new CopyOnWriteArrayList<>();

  /** Every connection that was made. */
  public final List<Client> clients = new CopyOnWriteArrayList<>();

  /** Has a permit for each read that was left to block. */
  public final Semaphore blocked = new Semaphore(0);

  /** Stands for a read that blocks. */
  public static final Object BLOCK = new Object();

  private final Server server = new Server();
  private final Map<String, Queue<Object>> replies = new ConcurrentHashMap<>();
  private long paths;

  public FakeServer() throws IOException {
    mount("registry", "new", "find", "index", "event", ".changes", ".backup", "printer");
    mount("plumb", "send", "rules", "edit", ".explain", ".outcome", ".log", ".status");
    mount("net", "cs", ".status");
    Node users = file(".users");
    server.mount(".users", () -> users);
    Node dp9ik = file(".dp9ik");
    server.mount(".dp9ik", () -> dp9ik);
  }

  /** Queues replies: text, bytes, an exception or {@link #BLOCK}. After them is the file's end. */
  public void reply(String file, Object... more) {
    replies.computeIfAbsent(file, name -> new ConcurrentLinkedQueue<>()).addAll(List.of(more));
  }

  private void mount(String tree, String... names) throws IOException {
    Node[] files = Arrays.stream(names).map(this::file).toArray(Node[]::new);
    Node root = Node.directory(Stat.of(0, "/", Stat.DMDIR | 0777, "alice"), files);
    server.mount(tree, () -> root);
  }

  private Node file(String name) {
    Stat stat = Stat.of(++paths, name, 0666, "alice");
    return new Node() {
      @Override
      public Stat stat() {
        return stat;
      }

      @Override
      public Handle open(User user, OpenMode mode) {
        if (mode.truncates()) {
          log.add(name + " truncated");
        }
        return new Open(name);
      }

      @Override
      public CompletionStage<?> remove(User user) {
        log.add(name + " removed");
        return completedFuture(null);
      }
    };
  }

  private final class Open implements Handle {
    private final String name;
    private boolean written;

    Open(String name) {
      this.name = name;
    }

    @Override
    public void read(Read request) {
      Object next = replies.getOrDefault(name, new ArrayDeque<>()).poll();
      if (next == BLOCK) {
        blocked.release();
      } else if (next instanceof Exception error) {
        request.fail(error);
      } else if (next instanceof byte[] bytes) {
        request.reply(ByteBuffer.wrap(bytes));
      } else {
        request.reply(UTF_8.encode(next == null ? "" : next.toString()));
      }
    }

    @Override
    public void write(Write request) throws NinepException {
      String text = new String(request.data(), UTF_8);
      if (text.contains("refuse")) {
        throw new NinepException("no\033[2J\nway");
      }
      if (text.contains("typo")) {
        throw new NinepException(name + ":1: typo");
      }
      log.add(name + " < " + text);
      written = true;
      request.done();
    }

    @Override
    public CompletionStage<?> close(boolean clunked) {
      if (written && clunked && !name.equals("find") && !name.equals(".changes")) {
        log.add(name + " done");
      }
      return completedFuture(null);
    }
  }

  @Override
  public Client local() throws IOException {
    Client client = Client.inProcess(server, Peer.owner());
    clients.add(client);
    return client;
  }

  @Override
  public Client dial(String address, Credentials credentials) throws IOException {
    if (address.contains("down")) {
      throw new IOException(address + ": connection refused");
    }
    dialled.add(address + " " + credentials.user());
    return local();
  }

  @Override
  public void close() {
    clients.forEach(Client::close);
    server.close();
  }
}
