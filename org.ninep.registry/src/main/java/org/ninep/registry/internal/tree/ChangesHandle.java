package org.ninep.registry.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Words;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.Write;
import org.ninep.registry.internal.catalog.Catalog;
import org.ninep.registry.internal.catalog.Entry;
import org.ninep.registry.internal.catalog.Step;

/** An open {@code .changes}: a place in the catalog's history. Guarded by itself. */
final class ChangesHandle implements Handle, Runnable {
  private static final int MAX_DIGITS = 18;

  private final Catalog catalog;
  private long next;

  /** How much of the next step's line a short read has taken. */
  private int taken;

  private @Nullable Read waiting;

  ChangesHandle(Catalog catalog) {
    this.catalog = catalog;
    next = catalog.nextStep();
  }

  @Override
  public synchronized void read(Read request) {
    waiting = request;
    run();
  }

  @Override
  public synchronized void write(Write request) throws NinepException {
    String text = new String(request.data(), UTF_8).strip();
    if (text.isEmpty()
        || text.length() > MAX_DIGITS
        || !text.chars().allMatch(c -> c >= '0' && c <= '9')) {
      throw new NinepException("bad version " + Printable.excerpt(text) + ": expected a number");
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
    return completedFuture(null);
  }

  /** Answers with whole lines, unless the first is too long for the read. */
  private void answer(Read request, Step first) {
    byte[] line = line(first);
    if (line.length - taken > request.count()) {
      if (request.reply(ByteBuffer.wrap(line, taken, request.count()))) {
        taken += request.count();
      }
      return;
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(line, taken, line.length - taken);
    long number = next + 1;
    for (Step step = catalog.step(number); step != null && !step.gap(); ) {
      line = line(step);
      if (out.size() + line.length > request.count()) {
        break;
      }
      out.writeBytes(line);
      step = catalog.step(++number);
    }
    if (request.reply(ByteBuffer.wrap(out.toByteArray()))) {
      next = number;
      taken = 0;
    }
  }

  private static byte[] line(Step step) {
    Entry after = step.after();
    if (after == null) {
      String name = Words.quote(requireNonNull(step.before()).stored().name());
      return (step.version() + " remove " + name + "\n").getBytes(UTF_8);
    }
    byte[] head = (step.version() + (step.before() == null ? " add " : " change ")).getBytes(UTF_8);
    byte[] line = Arrays.copyOf(head, head.length + after.line().length);
    System.arraycopy(after.line(), 0, line, head.length, after.line().length);
    return line;
  }
}
