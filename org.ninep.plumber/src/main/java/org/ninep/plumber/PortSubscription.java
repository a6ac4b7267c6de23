package org.ninep.plumber;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Header;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Pending;
import org.ninep.protocol.client.Reconnector;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.support.Threads;
import org.slf4j.LoggerFactory;

/**
 * Reads one port of a remote plumber, on a thread of its own. Opening is guarded by {@code this}.
 */
final class PortSubscription implements RemotePlumber.Subscription {
  /** The error at a gap. Plain 9P2000 has no errno to tell it by. */
  private static final Pattern GAP = Pattern.compile("lost ([0-9]{1,18}) plumb message");

  private static final long RETRY_MILLIS = 500;
  private static final long LONGEST_MESSAGE =
      Math.min(Runtime.getRuntime().maxMemory() / 4, 1 << 29);

  private final String port;
  private final PlumbPort reader;
  private final @Nullable Reconnector reconnector;
  private final CountDownLatch closing = new CountDownLatch(1);
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private volatile @Nullable Fid file;
  private volatile @Nullable Pending<byte[]> reading;

  /** Without a reconnector, the first failure is the end. */
  PortSubscription(String port, PlumbPort reader, @Nullable Reconnector reconnector) {
    this.port = port;
    this.reader = reader;
    this.reconnector = reconnector;
  }

  void start() {
    Threads.start("port-" + Printable.escape(port), this::run);
  }

  /** Opens the port, unless it is open or no longer wanted. */
  synchronized void open(Fid root) throws IOException {
    if (!isOpen() && !isClosed()) {
      file = root.open(port, OpenMode.OREAD);
    }
  }

  /** Opens the port if the plumber has it. Its rules may make it later. */
  void tryOpen(Fid root) throws IOException {
    try {
      open(root);
    } catch (NinepException absent) {
      LoggerFactory.getLogger(RemotePlumber.class).debug("no port {} yet", port, absent);
    }
  }

  @Override
  public boolean isOpen() {
    Fid open = file;
    return open != null && open.client().isOpen() && !isClosed();
  }

  @Override
  public CompletionStage<Void> ended() {
    return ended.minimalCompletionStage();
  }

  @Override
  public void close() {
    closing.countDown();
    Pending<byte[]> read = reading;
    if (read != null) {
      read.flush();
    }
    release(file);
  }

  private boolean isClosed() {
    return closing.getCount() == 0;
  }

  private void run() {
    try {
      do {
        follow();
      } while (!closing.await(RETRY_MILLIS, TimeUnit.MILLISECONDS));
      ended.complete(null);
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      closing.countDown();
      ended.completeExceptionally(e);
    }
  }

  /** Reads for as long as the port stays open. */
  private void follow() throws IOException {
    Fid open = null;
    try {
      if (reconnector != null && !isOpen() && !isClosed()) {
        reopen(reconnector);
      }
      open = file;
      while (open != null && !isClosed()) {
        next(open);
      }
    } catch (IOException e) {
      if (reconnector == null && !isClosed()) {
        throw e;
      }
    } finally {
      release(open);
    }
  }

  private void reopen(Reconnector from) throws IOException {
    Fid root = from.awaitRoot(Duration.ofMillis(RETRY_MILLIS));
    try {
      open(root);
    } catch (NinepException absent) {
      try {
        root.stat();
      } catch (NinepException treeGone) {
        from.reconnect(root, treeGone);
      }
    }
  }

  private void next(Fid open) throws IOException {
    byte[] packed;
    try {
      packed = readMessage(open);
    } catch (NinepException e) {
      Matcher gap = GAP.matcher(e.getMessage());
      if (!gap.lookingAt()) {
        throw e;
      }
      call(() -> reader.lost(Long.parseLong(gap.group(1))));
      return;
    }
    try {
      Message message = Message.unpack(packed);
      call(() -> reader.receive(message));
    } catch (NinepException malformed) {
      call(() -> reader.lost(1));
    }
  }

  /** A read never spans two messages, but a message may take many. */
  private byte[] readMessage(Fid open) throws IOException {
    Header header = new Header();
    byte[] bytes = new byte[0];
    int size = 0;
    while (!header.scan(bytes, size) || size < header.total()) {
      if (header.total() > LONGEST_MESSAGE) {
        throw NinepException.overLimit("bytes in a plumb message", LONGEST_MESSAGE);
      }
      byte[] part = read(open);
      if (size + part.length > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.max(size + part.length, 2 * size));
      }
      System.arraycopy(part, 0, bytes, size, part.length);
      size += part.length;
    }
    return Arrays.copyOf(bytes, size);
  }

  private byte[] read(Fid open) throws IOException {
    Pending<byte[]> read = open.startRead(0, open.iounit());
    reading = read;
    if (isClosed()) {
      read.flush();
    }
    byte[] part = read.await();
    if (part.length == 0) {
      throw new IOException("port " + Printable.excerpt(port) + " has ended");
    }
    return part;
  }

  private void call(Runnable call) {
    try {
      if (!isClosed()) {
        call.run();
      }
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(RemotePlumber.class).warn("a reader of port {} failed", port, e);
    }
    // An interrupt that the reader left behind would flush every later read.
    Thread.interrupted();
  }

  private void release(@Nullable Fid open) {
    if (open == null) {
      return;
    }
    synchronized (this) {
      file = open.equals(file) ? null : file;
    }
    try {
      open.close();
    } catch (IOException e) {
      LoggerFactory.getLogger(RemotePlumber.class).debug("port {} did not close", port, e);
    }
  }
}
