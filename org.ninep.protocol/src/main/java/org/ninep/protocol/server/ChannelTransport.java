package org.ninep.protocol.server;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A session on blocking channels. The caller's thread reads, a second is the session's, and a third
 * writes, so that a client may send a long burst before it takes any reply.
 */
final class ChannelTransport implements Transport {
  private static final Logger LOG = LoggerFactory.getLogger(ChannelTransport.class);

  private final ReadableByteChannel in;
  private final WritableByteChannel out;
  private final ThreadPoolExecutor thread = Threads.serial("session");
  private final ThreadPoolExecutor writer = Threads.serial("session-writer");
  private final AtomicLong unsent = new AtomicLong();

  // These belong to the session's thread.
  private @Nullable Session session;
  private List<ByteBuffer> batch = new ArrayList<>();
  private boolean inputEnded;

  /** Completes when the reader may read again. The session's thread replaces it. */
  private volatile CompletableFuture<?> reading = completedFuture(true);

  private final CompletableFuture<Boolean> over = new CompletableFuture<>();

  ChannelTransport(ReadableByteChannel in, WritableByteChannel out) {
    this.in = in;
    this.out = out;
  }

  void run(Function<Transport, Session> open) throws IOException {
    Session opened = CompletableFuture.supplyAsync(() -> session = open.apply(this), thread).join();
    try (in;
        out) {
      ByteBuffer bytes = ByteBuffer.allocate(64 << 10);
      while (!over.isDone() && in.read(bytes.clear()) >= 0) {
        CompletableFuture.runAsync(() -> opened.receive(bytes.flip()), this).get();
        reading.get();
      }
      execute(() -> inputEnded = true);
      over.get();
    } catch (ClosedChannelException e) {
      LOG.debug("the connection was closed", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while serving");
    } catch (ExecutionException e) {
      throw NinepException.from(e);
    } finally {
      // A tree may still answer, so the threads are not stopped: they end as soon as they are idle.
      thread.setKeepAliveTime(1, TimeUnit.MILLISECONDS);
      writer.setKeepAliveTime(1, TimeUnit.MILLISECONDS);
      execute(opened::close);
    }
  }

  /** Requests that came before the end of the input, as from a file, are still answered. */
  @Override
  public void execute(Runnable task) {
    thread.execute(
        () -> {
          task.run();
          if (inputEnded && unsent() == 0 && requireNonNull(session).isQuiet()) {
            over.complete(true);
          }
        });
  }

  @Override
  public void send(ByteBuffer frame) {
    unsent.addAndGet(frame.remaining());
    batch.add(frame);
  }

  @Override
  public void flush() {
    List<ByteBuffer> frames = batch;
    batch = new ArrayList<>();
    writer.execute(() -> write(frames));
  }

  @Override
  public long unsent() {
    return unsent.get();
  }

  @Override
  public void setReading(boolean wanted) {
    CompletableFuture<?> before = reading;
    reading = wanted || over.isDone() ? completedFuture(true) : new CompletableFuture<>();
    before.complete(null);
  }

  @Override
  public void close(String reason) {
    over.complete(true);
    setReading(true);
    try (in;
        out) {
      LOG.debug("closing the connection: {}", reason);
    } catch (IOException e) {
      LOG.debug("the connection did not close", e);
    }
  }

  private void write(List<ByteBuffer> frames) {
    try {
      for (ByteBuffer frame : frames) {
        while (frame.hasRemaining()) {
          unsent.addAndGet(-out.write(frame));
        }
      }
      execute(() -> requireNonNull(session).sent());
    } catch (IOException e) {
      execute(() -> close(NinepException.from(e).getMessage()));
    }
  }
}
