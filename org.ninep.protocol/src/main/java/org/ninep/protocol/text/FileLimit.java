package org.ninep.protocol.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.ninep.protocol.NinepException;

/**
 * Reads a file or a stream whole, unless it is too long. Give the bytes to {@link SavedText#lines}
 * if they are text.
 *
 * <pre>{@code
 * byte[] content = new FileLimit("max.rules", 4 << 20).read(file);
 * }</pre>
 *
 * @param name what a refusal calls the limit: the configuration key that raises it, if it has one
 * @param bytes the length of the longest content that is accepted
 */
public record FileLimit(String name, long bytes) {
  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 16;

  /** Makes a limit. One beyond what an array can hold is lowered to that. */
  public FileLimit {
    if (bytes < 0) {
      throw new IllegalArgumentException(name + " is negative: " + bytes);
    }
    bytes = Math.min(bytes, LONGEST_ARRAY);
  }

  /**
   * Returns the content of a file, which may be slow, a pipe or a device.
   *
   * <p>A wait of some seconds is logged. An interrupt ends the wait. If another file takes the name
   * meanwhile, that one is read instead. A pipe that gives nothing is refused, since its writer has
   * failed or it has been read before.
   *
   * @throws NinepException as {@code file: cause}
   */
  public byte[] read(Path file) throws NinepException {
    return FileReading.await(file, this);
  }

  /** Returns the rest of a stream, and leaves it open. A refusal calls it {@code source}. */
  public byte[] read(String source, InputStream in) throws IOException {
    byte[] content = in.readNBytes((int) bytes + 1);
    check(source, content.length);
    return content;
  }

  void check(String source, long length) throws NinepException {
    if (length > bytes) {
      throw new NinepException(
          source + ": too long: over the limit of " + bytes + " bytes (" + name + ")",
          NinepException.ENOSPC);
    }
  }
}
