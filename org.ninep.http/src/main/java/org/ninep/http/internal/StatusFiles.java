package org.ninep.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Fid;

/**
 * Reads the server's {@code .status} files over 9P, as {@code ninep status} does. Any thread may
 * call, and may have to wait. The connection is guarded by this.
 */
final class StatusFiles implements AutoCloseable {
  /** The name under which {@link #read} gives the server's own file. */
  static final String SERVER = "";

  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final int MOST_BYTES = 16 << 20;

  /** The server's file is kept open, so that a look at it is one request. */
  private record Attachment(Client client, Fid root, Fid status) {}

  private final Backends backends;
  private final AtomicLong looks = new AtomicLong();
  private @Nullable Attachment attachment;
  private boolean closed;

  StatusFiles(Backends backends) {
    this.backends = backends;
  }

  /** Fails unless a tree answers. */
  void reach(String tree) throws IOException {
    try (Fid folder = attachment().root().walk(tree)) {
      folder.stat();
    }
  }

  StatusText read(String tree) throws IOException {
    try (Fid file = attachment().root().open(tree + "/.status", OpenMode.OREAD)) {
      return StatusText.parse(new String(file.readAll(MOST_BYTES), UTF_8));
    }
  }

  /** Returns how many requests the server has had, less those made to find that out. */
  OptionalLong requestsOfOthers() {
    try {
      Fid status = attachment().status();
      long own = looks.incrementAndGet();
      String text = new String(status.read(0, status.iounit()), UTF_8);
      OptionalDouble all =
          StatusText.parse(text.substring(0, text.lastIndexOf('\n') + 1)).number("requests");
      return all.isEmpty() ? OptionalLong.empty() : OptionalLong.of((long) all.getAsDouble() - own);
    } catch (IOException e) {
      hangUp();
      return OptionalLong.empty();
    }
  }

  private synchronized Attachment attachment() throws IOException {
    if (closed) {
      throw new NinepException("HTTP is stopping");
    }
    if (attachment == null || !attachment.client().isOpen()) {
      attachment = attach();
    }
    return attachment;
  }

  private Attachment attach() throws IOException {
    Client client;
    try {
      client = backends.dialer().local();
    } catch (HttpFailure e) {
      throw NinepException.from(e);
    }
    try {
      client.setTimeout(PATIENCE);
      Fid root = client.attach(Credentials.of(""), "");
      return new Attachment(client, root, root.open(".status", OpenMode.OREAD));
    } catch (IOException e) {
      client.close();
      throw e;
    }
  }

  private synchronized void hangUp() {
    if (attachment != null) {
      attachment.client().close();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    hangUp();
  }
}
