package org.ninep.registry.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.Write;
import org.ninep.registry.internal.catalog.Catalog;
import org.ninep.registry.internal.catalog.Filter;
import org.ninep.registry.internal.catalog.Pairs;
import org.ninep.registry.internal.catalog.Step;
import org.ninep.registry.internal.core.Descriptions;
import org.ninep.registry.internal.core.Services;

/**
 * An open {@code .changes}: a place in the catalog's history, or else a {@link WatchHandle}.
 * Guarded by itself.
 */
final class ChangesHandle implements Handle, Runnable {
  private static final int MAX_DIGITS = 18;

  private final Services services;
  private final Catalog catalog;
  private long next;

  /** How much of the next step's line a short read has taken. */
  private int taken;

  private @Nullable Read waiting;
  private @Nullable WatchHandle watch;

  ChangesHandle(Services services) {
    this.services = services;
    catalog = services.catalog();
    next = catalog.nextStep();
  }

  @Override
  public synchronized void read(Read request) {
    if (watch != null) {
      watch.read(request);
    } else {
      waiting = request;
      run();
    }
  }

  @Override
  public synchronized void write(Write request) throws NinepException {
    String text = new String(request.data(), UTF_8).strip();
    if (watch != null) {
      throw new NinepException("this file is watching already: open .changes again");
    } else if (text.equals("watch") || text.startsWith("watch ")) {
      watch(request);
      return;
    } else if (text.isEmpty()
        || text.length() > MAX_DIGITS
        || !text.chars().allMatch(c -> c >= '0' && c <= '9')) {
      throw new NinepException(
          "bad version " + Printable.excerpt(text) + ": expected a number, or watch");
    }
    long version = Long.parseLong(text);
    long step = catalog.stepAfter(version);
    if (step < 0) {
      throw new NinepException(
          "the changes after version " + version + " are not kept: read index again");
    }
    catalog.cancel(this);
    next = step;
    taken = 0;
    request.done();
    run();
  }

  private void watch(Write request) throws NinepException {
    List<String> words = Descriptions.words(request.data(), services.limits());
    watch = new WatchHandle(catalog, new Filter(Pairs.checkEven(words.subList(1, words.size()))));
    request.done();
    catalog.cancel(this);
    Read blocked = waiting;
    waiting = null;
    if (blocked != null) {
      watch.read(blocked);
    }
  }

  @Override
  public synchronized void run() {
    Read request = waiting;
    if (request == null || catalog.await(next, this)) {
      return;
    }
    waiting = null;
    Step step = catalog.step(next);
    if (step != null && !step.gap()) {
      answer(request, step);
      return;
    }
    long present = catalog.nextStep();
    if (request.fail(
        new NinepException("changes were missed: read index again", NinepException.EIO))) {
      next = present;
      taken = 0;
    }
  }

  @Override
  public synchronized CompletionStage<?> close(boolean clunked) {
    waiting = null;
    catalog.cancel(this);
    return watch == null ? completedFuture(null) : watch.close(clunked);
  }

  /**
   * Answers with whole lines, unless the first is too long for the read. One line is not copied,
   * since a change may wake any number of readers.
   */
  private void answer(Read request, Step first) {
    byte[] line = first.line();
    int rest = line.length - taken;
    if (rest > request.count()) {
      if (request.reply(ByteBuffer.wrap(line, taken, request.count()))) {
        taken += request.count();
      }
      return;
    }
    List<byte[]> more = new ArrayList<>();
    int size = rest;
    for (Step step = catalog.step(next + 1);
        step != null && !step.gap() && step.line().length <= request.count() - size;
        step = catalog.step(step.number() + 1)) {
      more.add(step.line());
      size += step.line().length;
    }
    ByteBuffer reply = ByteBuffer.wrap(line, taken, rest);
    if (!more.isEmpty()) {
      reply = ByteBuffer.allocate(size).put(reply);
      more.forEach(reply::put);
      reply.flip();
    }
    if (request.reply(reply)) {
      next += 1 + more.size();
      taken = 0;
    }
  }
}
