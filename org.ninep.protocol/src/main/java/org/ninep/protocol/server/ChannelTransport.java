package org.ninep.protocol.server;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A session on blocking channels. The caller's thread reads; a second thread is the session's, and
 * writes, so a client that does not read its replies stalls only itself.
 */
final class ChannelTransport implements Transport {
  private static final Logger LOG = LoggerFactory.getLogger(ChannelTransport.class);

  private final ReadableByteChannel in;
  private final WritableByteChannel out;
  private final ThreadPoolExecutor thread =
      new ThreadPoolExecutor(
          1, 1, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Threads.named("session"));

  // Guarded by this.
  private boolean reading = true;
  private boolean closed;
  private long turns;

  ChannelTransport(ReadableByteChannel in, WritableByteChannel out) {
    this.in = in;
    this.out = out;
    thread.allowCoreThreadTimeOut(true);
  }

  void run(Function<Transport, Session> open) throws IOException {
    Session session = open.apply(this);
    try (in;
        out) {
      ByteBuffer bytes = ByteBuffer.allocate(64 << 10);
      while (awaitReading() && in.read(bytes.clear()) >= 0) {
        CompletableFuture.runAsync(() -> session.receive(bytes.flip()), this).get();
      }
      awaitQuiet(session);
    } catch (ClosedChannelException e) {
      LOG.debug("the connection was closed", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while serving");
    } catch (ExecutionException e) {
      throw NinepException.from(e);
    } finally {
      // A tree may still answer, so the thread is not stopped: it ends as soon as it is idle.
      thread.setKeepAliveTime(1, TimeUnit.MILLISECONDS);
      execute(session::close);
    }
  }

  @Override
  public void execute(Runnable task) {
    thread.execute(
        () -> {
          task.run();
          synchronized (this) {
            turns++;
            notifyAll();
          }
        });
  }

  @Override
  public void send(ByteBuffer frame) {
    try {
      while (frame.hasRemaining()) {
        out.write(frame);
      }
    } catch (IOException e) {
      close(e.toString());
    }
  }

  @Override
  public void flush() {}

  @Override
  public long unsent() {
    return 0;
  }

  @Override
  public synchronized void setReading(boolean reading) {
    this.reading = reading;
    notifyAll();
  }

  @Override
  public void close(String reason) {
    synchronized (this) {
      closed = true;
      notifyAll();
    }
    try (in;
        out) {
      LOG.debug("closing the connection: {}", reason);
    } catch (IOException e) {
      LOG.debug("the connection did not close", e);
    }
  }

  private synchronized boolean awaitReading() throws InterruptedException {
    while (!reading && !closed) {
      wait();
    }
    return !closed;
  }

  /** Requests that came before the end of the input, as from a file, are still answered. */
  private void awaitQuiet(Session session) throws InterruptedException, ExecutionException {
    while (true) {
      long seen;
      synchronized (this) {
        seen = turns;
      }
      if (CompletableFuture.supplyAsync(session::isQuiet, thread).get()) {
        return;
      }
      synchronized (this) {
        while (turns == seen && !closed) {
          wait();
        }
        if (closed) {
          return;
        }
      }
    }
  }
}
