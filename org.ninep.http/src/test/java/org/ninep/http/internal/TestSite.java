package org.ninep.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.ninep.cs.ConnectionServer;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.text.DialString;
import org.ninep.protocol.tree.Node;
import org.ninep.registry.Registry;
import org.ninep.registry.Service;

/** A web server on loopback, in front of a real 9P server and of services that a test sets. */
final class TestSite implements ConnectionServer, AutoCloseable {
  final List<String> queries = new CopyOnWriteArrayList<>();
  final Map<String, String> statuses = new ConcurrentHashMap<>();
  final Map<String, Server.Registration> trees = new HashMap<>();
  volatile List<Service> services = List.of();
  volatile long version;
  volatile Registry registry =
      proxy(
          Registry.class,
          (name, args) -> name.equals("version") ? version : find((Map<?, ?>) args[0]));

  private final Server server = new Server();
  private final List<Socket> sockets = new ArrayList<>();
  private final WebServer web;

  TestSite(Map<String, Object> keys) throws IOException {
    Node status =
        Node.text(
            Stat.of(0, ".status", 0444, "me"), () -> String.join("\n", server.status()) + "\n");
    server.mount(".status", () -> status);
    for (String tree : List.of("registry", "net", "plumb")) {
      Node file =
          Node.text(Stat.of(1, ".status", 0444, "me"), () -> statuses.getOrDefault(tree, ""));
      Node root = Node.directory(Stat.of(0, tree, Stat.DMDIR | 0555, "me"), file);
      trees.put(tree, server.mount(tree, () -> root));
    }
    Dialer dialer = Dialer.of(server);
    web = new WebServer(settings(keys), new Backends(() -> registry, () -> this, () -> dialer));
  }

  static HttpSettings settings(Map<String, Object> keys) throws NinepException {
    Map<String, Object> all = new HashMap<>(Map.of("address", "127.0.0.1:0"));
    all.putAll(keys);
    return HttpSettings.of(
        proxy(
            HttpConfig.class,
            (name, args) ->
                all.getOrDefault(name, HttpConfig.class.getMethod(name).getDefaultValue())));
  }

  private interface Calls {
    Object answer(String name, Object[] args) throws Exception;
  }

  private static <T> T proxy(Class<T> type, Calls calls) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (self, method, args) -> calls.answer(method.getName(), args)));
  }

  private List<Service> find(Map<?, ?> filter) {
    return services.stream()
        .filter(s -> s.attributes().entrySet().containsAll(filter.entrySet()))
        .toList();
  }

  static Service service(String name, String... pairs) {
    Map<String, String> attributes = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      attributes.put(pairs[i], pairs[i + 1]);
    }
    return new Service(name, "bob", attributes);
  }

  @Override
  public CompletionStage<List<DialString>> translate(String address) {
    return address.endsWith("!http")
        ? completedFuture(List.of(new DialString("tcp", "127.0.0.1", "80")))
        : failedFuture(new NinepException("unknown service"));
  }

  @Override
  public CompletionStage<List<String>> query(String query) {
    queries.add(query);
    return query.contains("nowhere")
        ? failedFuture(new NinepException("unknown host nowhere"))
        : completedFuture(List.of("first", "second"));
  }

  int port() {
    return URI.create(web.url()).getPort();
  }

  /** Connects, and sends some text. */
  Socket send(String text) throws IOException {
    Socket socket = new Socket("127.0.0.1", port());
    sockets.add(socket);
    socket.setSoTimeout(60_000);
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  /** Returns all that a request is answered with. */
  String exchange(String request) throws IOException {
    return new String(send(request).getInputStream().readAllBytes(), UTF_8);
  }

  /** Returns the status, a space and the body. HTTP/1.0 keeps the body free of chunk marks. */
  String get(String target) throws IOException {
    String answer = exchange("GET " + target + " HTTP/1.0\r\n\r\n");
    return answer.substring(9, 13) + answer.substring(answer.indexOf("\r\n\r\n") + 4);
  }

  @Override
  public void close() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
    web.close();
    server.close();
  }
}
