package org.ninep.http.internal;

import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Workers;
import org.ninep.registry.Registry;
import org.ninep.registry.Service;

/**
 * Keeps open pages up to date, with server-sent events.
 *
 * <p>A page is sent the state and not the changes, so nothing queues for a slow one: it is left out
 * of a round, and gets a newer state in the next. Rounds are spaced so that they take about a tenth
 * of one core, however large and busy the registry is. All state is guarded by this.
 */
final class Followers {
  static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);
  private static final Duration SHORTEST_PAUSE = Duration.ofMillis(500);
  private static final int REST_FOR_WORK = 9;

  private static final class Follower {
    final String filter;
    final Response response;

    /** The version of the registry that its table shows. */
    long shown = -1;

    Follower(String filter, Response response) {
      this.filter = filter;
      this.response = response;
    }
  }

  private final int limit;
  private final Backends backends;
  private final StatusFiles statuses;
  private final ScheduledExecutorService timer;
  private final Workers workers;
  private final List<Follower> followers = new ArrayList<>();
  private @Nullable Future<?> nextRound;

  Followers(
      int limit,
      Backends backends,
      StatusFiles statuses,
      ScheduledExecutorService timer,
      Workers workers) {
    this.limit = limit;
    this.backends = backends;
    this.statuses = statuses;
    this.timer = timer;
    this.workers = workers;
  }

  /** Sends a page what matches its filter, now and until it hangs up. */
  synchronized void add(String filter, Response response) throws HttpFailure {
    followers.removeIf(follower -> !follower.response.isOpen());
    if (followers.size() >= limit) {
      throw new HttpFailure(
          SERVICE_UNAVAILABLE, "over the limit of " + limit + " open pages (max.followers)");
    }
    if (response.beginEndless("text/event-stream")) {
      Follower follower = new Follower(filter, response);
      followers.add(follower);
      if (nextRound == null) {
        schedule(SHORTEST_PAUSE.toNanos());
      }
      update(List.of(follower));
    }
  }

  private synchronized void round() {
    long start = System.nanoTime();
    nextRound = null;
    followers.removeIf(follower -> !follower.response.isOpen());
    if (!followers.isEmpty()) {
      try {
        update(followers);
      } finally {
        long rest = REST_FOR_WORK * (System.nanoTime() - start);
        schedule(Math.min(Math.max(rest, SHORTEST_PAUSE.toNanos()), LONGEST_PAUSE.toNanos()));
      }
    }
  }

  private void schedule(long nanos) {
    if (!timer.isShutdown()) {
      // A round that was refused would never schedule the next.
      nextRound =
          timer.schedule(() -> workers.executeAlways(this::round), nanos, TimeUnit.NANOSECONDS);
    }
  }

  private void update(List<Follower> some) {
    Registry registry = backends.registries().get();
    long version = registry == null ? -2 : registry.version();
    byte[] totals = totals(version, statuses.requestsOfOthers());
    Map<String, byte[]> tables = new HashMap<>();
    for (Follower follower : some) {
      if (follower.response.isSending()) {
        continue;
      }
      ByteArrayOutputStream events = new ByteArrayOutputStream();
      if (follower.shown != version) {
        follower.shown = version;
        append(events, "services", tables.computeIfAbsent(follower.filter, this::table));
      }
      append(events, "totals", totals);
      follower.response.push(events.toByteArray());
    }
  }

  private static void append(ByteArrayOutputStream events, String name, byte[] json) {
    events.writeBytes(("event: " + name + "\ndata: ").getBytes(UTF_8));
    events.writeBytes(json);
    events.writeBytes("\n\n".getBytes(UTF_8));
  }

  private static byte[] totals(long version, OptionalLong requests) {
    return Json.object(
        json -> {
          json.writeNumberField("millis", TimeUnit.NANOSECONDS.toMillis(System.nanoTime()));
          if (version >= 0) {
            json.writeNumberField("changes", version);
          }
          if (requests.isPresent()) {
            json.writeNumberField("requests", requests.getAsLong());
          }
        });
  }

  private byte[] table(String filter) {
    try {
      ServiceFilter.Matches matches = ServiceFilter.parse(filter).select(backends.registry());
      return Json.object(
          json -> {
            json.writeNumberField("count", matches.count());
            json.writeArrayFieldStart("services");
            for (Service service : matches.newest()) {
              write(service, json);
            }
            json.writeEndArray();
          });
    } catch (NinepException | HttpFailure e) {
      return Json.object(json -> json.writeStringField("error", e.getMessage()));
    }
  }

  /** Attributes are an array, since JavaScript reorders an object's keys that look like numbers. */
  private static void write(Service service, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("name", service.name());
    json.writeStringField("owner", service.owner());
    json.writeArrayFieldStart("attributes");
    for (Map.Entry<String, String> pair : service.attributes().entrySet()) {
      json.writeArray(new String[] {pair.getKey(), pair.getValue()}, 0, 2);
    }
    json.writeEndArray();
    json.writeEndObject();
  }
}
