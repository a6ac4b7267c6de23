package org.ninep.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Pending;

/** Reads an open file as lines of quoted words, for one thread. Any other may {@link #stop} it. */
final class LineReader {
  private static final int MAX_LINE = 16 << 20;

  private final Fid file;
  private final boolean endless;
  private volatile boolean stopped;
  private volatile @Nullable Pending<byte[]> read;
  private byte[] buffer = {};
  private int at;
  private long offset;

  LineReader(Fid file) {
    this(file, false);
  }

  /** The reads of an endless file wait for events, and so have no time limit. */
  LineReader(Fid file, boolean endless) {
    this.file = file;
    this.endless = endless;
  }

  /** Makes the reading of an endless file fail. */
  void stop() {
    stopped = true;
    Pending<byte[]> waiting = read;
    if (waiting != null) {
      waiting.flush();
    }
  }

  /** Returns the next line that is not empty, or null at the end of the file. */
  @Nullable String next() throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    // Inferno's registry takes a newline in a quoted word.
    boolean quoted = false;
    while (at < buffer.length || fill()) {
      int start = at;
      for (; at < buffer.length && (quoted || buffer[at] != '\n'); at++) {
        quoted ^= buffer[at] == '\'';
      }
      line.write(buffer, start, at - start);
      if (line.size() > MAX_LINE) {
        throw NinepException.overLimit("bytes in a line from the registry", MAX_LINE);
      } else if (at < buffer.length) {
        at++;
        if (line.size() > 0) {
          break;
        }
      }
    }
    return line.size() == 0 ? null : line.toString(UTF_8);
  }

  private boolean fill() throws IOException {
    if (endless) {
      Pending<byte[]> started = file.startRead(offset, file.iounit());
      read = started;
      if (stopped) {
        started.flush();
      }
      buffer = started.await();
    } else {
      buffer = file.read(offset, file.iounit());
    }
    offset += buffer.length;
    at = 0;
    return buffer.length > 0;
  }
}
