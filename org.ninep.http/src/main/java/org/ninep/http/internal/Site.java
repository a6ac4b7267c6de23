package org.ninep.http.internal;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;
import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;
import static io.netty.handler.codec.http.HttpResponseStatus.UNPROCESSABLE_ENTITY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Workers;

/** The paths. Each is answered on a worker, since it may wait for a tree or go through a lot. */
final class Site implements RequestHandler.Router, AutoCloseable {
  private static final int MOST_ANSWERS = 200;

  private final HttpSettings settings;
  private final Backends backends;
  private final Workers workers;
  private final StatusFiles statuses;
  private final Metrics metrics;
  private final Followers followers;

  Site(HttpSettings settings, Backends backends, ScheduledExecutorService timer) {
    this.settings = settings;
    this.backends = backends;
    this.workers = new Workers("http-work", settings.connections() + 1);
    this.statuses = new StatusFiles(backends);
    this.metrics = new Metrics(statuses);
    this.followers = new Followers(settings.followers(), backends, statuses, timer, workers);
  }

  @Override
  public void route(Request request, Response response) throws HttpFailure {
    try {
      workers.execute(() -> answerOrFail(request, response));
    } catch (RejectedExecutionException e) {
      throw new HttpFailure(SERVICE_UNAVAILABLE, String.valueOf(e.getMessage()));
    }
  }

  private void answerOrFail(Request request, Response response) {
    try {
      if (response.isOpen()) {
        answer(request, response);
      }
    } catch (HttpFailure e) {
      response.fail(e);
    } catch (IOException | RuntimeException e) {
      response.fail(new HttpFailure(SERVICE_UNAVAILABLE, NinepException.from(e).getMessage()));
    }
  }

  private void answer(Request request, Response response) throws HttpFailure, IOException {
    switch (request.path()) {
      case "/" -> response.send("text/html; charset=utf-8", resource("page.html"));
      case "/page.css" -> response.send("text/css; charset=utf-8", resource("page.css"));
      case "/page.js" -> response.send("text/javascript; charset=utf-8", resource("page.js"));
      case "/page/live" -> followers.add(request.parameter("filter"), response);
      case "/page/cs" -> response.send(Response.TEXT, ask(request.parameter("query")));
      case "/health" -> response.send(Response.TEXT, health());
      case "/metrics" -> response.send(Metrics.TYPE, metrics.text());
      case "/targets" -> response.send(Response.JSON, Targets.of(request.parameters(), backends));
      default ->
          throw new HttpFailure(
              NOT_FOUND,
              "no "
                  + Printable.excerpt(request.path())
                  + " here: there are /, /health, /metrics and /targets");
    }
  }

  private byte[] health() throws HttpFailure {
    for (String tree : settings.trees()) {
      try {
        statuses.reach(tree);
        if (tree.equals("registry")) {
          checkStore(statuses.read(tree));
        }
      } catch (IOException e) {
        throw new HttpFailure(
            SERVICE_UNAVAILABLE, "/" + tree + " is not being served: " + e.getMessage());
      }
    }
    return "ok\n".getBytes(UTF_8);
  }

  private static void checkStore(StatusText registry) throws HttpFailure {
    if (registry.words("store.writable").contains("false")) {
      throw new HttpFailure(
          SERVICE_UNAVAILABLE,
          "the store cannot be written: " + String.join(" ", registry.words("store.state")));
    }
  }

  private byte[] ask(String query) throws HttpFailure {
    // Every question has a "!". The words that tell cs to do something have none.
    if (!query.contains("!")) {
      throw new HttpFailure(
          BAD_REQUEST, "expected network!host!service, or !attribute=value to search the database");
    }
    CompletableFuture<List<String>> answer = backends.cs().query(query).toCompletableFuture();
    try {
      List<String> all = answer.get(settings.timeout().toMillis(), TimeUnit.MILLISECONDS);
      StringBuilder text = new StringBuilder();
      all.stream().limit(MOST_ANSWERS).forEach(line -> text.append(line).append('\n'));
      if (all.size() > MOST_ANSWERS) {
        text.append("and ").append(all.size() - MOST_ANSWERS).append(" more\n");
      }
      return text.toString().getBytes(UTF_8);
    } catch (ExecutionException e) {
      throw new HttpFailure(UNPROCESSABLE_ENTITY, NinepException.from(e).getMessage());
    } catch (InterruptedException | TimeoutException e) {
      answer.cancel(false);
      throw new HttpFailure(SERVICE_UNAVAILABLE, "cs did not answer in time");
    }
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream in = requireNonNull(Site.class.getResourceAsStream(name))) {
      return in.readAllBytes();
    }
  }

  @Override
  public void close() {
    workers.close();
    statuses.close();
  }
}
