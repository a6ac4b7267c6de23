package org.ninep.cs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.RejectedExecutionException;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Reconnector;
import org.ninep.protocol.client.Remote;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Workers;
import org.ninep.protocol.text.DialString;

/**
 * The cs of a server, over 9P, for a plain program or a bundle in another framework.
 *
 * <pre>{@code
 * try (RemoteConnectionServer cs = new RemoteConnectionServer(Remote.local())) {
 *   List<DialString> addresses = cs.translate("net!$fs!9fs").toCompletableFuture().join();
 * }
 * }</pre>
 *
 * <p>It reconnects by itself. A query fails if the server cannot be reached at the time, and a slow
 * one holds up no other.
 */
public final class RemoteConnectionServer implements ConnectionServer, AutoCloseable {
  private static final int MAX_SLOW_QUERIES = 256;
  private static final long MAX_ANSWER_BYTES = 32 << 20;
  private static final String CLONE = "/clone ";

  private final Reconnector link;
  private final Workers workers = new Workers("remote-cs", MAX_SLOW_QUERIES);

  /** Starts connecting, in the background. */
  public RemoteConnectionServer(Remote remote) {
    link = new Reconnector(remote, "net", "cs", root -> {});
    link.start();
  }

  /**
   * Makes one query and waits for its answers, for a program that has its own connection.
   *
   * @param file {@code /net/cs}, open for reading and writing
   */
  public static List<String> query(Fid file, String query) throws IOException {
    byte[] text = query.getBytes(UTF_8);
    if (text.length == 0) {
      throw new NinepException("empty query: expected network!host!service");
    } else if (text.length > file.iounit()) {
      throw NinepException.overLimit("bytes in a query", file.iounit());
    }
    file.write(0, text);
    return answers(file);
  }

  @Override
  public CompletionStage<List<String>> query(String query) {
    CompletableFuture<List<String>> result = new CompletableFuture<>();
    try {
      workers.execute(
          () -> {
            try {
              result.complete(ask(query));
            } catch (IOException | RuntimeException e) {
              result.completeExceptionally(NinepException.from(e));
            }
          });
    } catch (RejectedExecutionException e) {
      result.completeExceptionally(NinepException.from(e));
    }
    return result;
  }

  @Override
  public CompletionStage<List<DialString>> translate(String address) {
    try {
      DialString.parse(address);
    } catch (NinepException e) {
      return failedFuture(e);
    }
    return query(address)
        .thenApply(lines -> lines.stream().map(RemoteConnectionServer::address).toList());
  }

  /** Returns whether there is a connection. {@link Remote#withObserver} tells when that changes. */
  public boolean isConnected() {
    return link.isConnected();
  }

  /** Hangs up, which fails the queries that are under way. This may be repeated. */
  @Override
  public void close() {
    link.close();
    workers.close();
  }

  /**
   * A query changes nothing, so one that met a connection or a tree that had gone is made again.
   */
  private List<String> ask(String query) throws IOException {
    Fid root = link.root();
    try {
      return ask(root, query);
    } catch (IOException e) {
      try {
        root.stat();
      } catch (IOException gone) {
        link.reconnect(root, gone);
        return ask(link.root(), query);
      }
      throw e;
    }
  }

  private static List<String> ask(Fid net, String query) throws IOException {
    try (Fid file = net.open("cs", OpenMode.ORDWR)) {
      return query(file, query);
    }
  }

  /** Each read gives one answer, unless that is too long for it. */
  private static List<String> answers(Fid file) throws IOException {
    List<String> answers = new ArrayList<>();
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    long offset = 0;
    byte[] part;
    do {
      part = file.read(offset, file.iounit());
      offset += part.length;
      if (offset > MAX_ANSWER_BYTES) {
        throw NinepException.overLimit("bytes in the answers of cs", MAX_ANSWER_BYTES);
      }
      answer.writeBytes(part);
      if (part.length < file.iounit() && answer.size() > 0) {
        answers.add(answer.toString(UTF_8));
        answer.reset();
      }
    } while (part.length > 0);
    return answers;
  }

  /** Reads {@code PREFIX/NETWORK/clone [HOST!]PORT[!r]}, or for {@code unix} a path. */
  private static DialString address(String answer) {
    int clone = answer.indexOf(CLONE);
    if (clone < 0) {
      throw new CompletionException(
          new NinepException(
              "not an answer of cs: " + Printable.excerpt(answer), NinepException.EIO));
    }
    String network = answer.substring(answer.lastIndexOf('/', clone - 1) + 1, clone);
    String target = answer.substring(clone + CLONE.length());
    if (network.equals("unix")) {
      return new DialString(network, target, "");
    }
    String place = target.endsWith("!r") ? target.substring(0, target.length() - 2) : target;
    int port = place.indexOf('!') + 1;
    return new DialString(
        network, port == 0 ? "*" : place.substring(0, port - 1), place.substring(port));
  }
}
