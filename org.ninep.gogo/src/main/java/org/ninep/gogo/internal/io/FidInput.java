package org.ninep.gogo.internal.io;

import java.io.IOException;
import java.io.InputStream;
import org.ninep.protocol.client.Fid;

/** Reads an open file from its start, for one thread, and never asks for more than is wanted. */
public final class FidInput extends InputStream {
  private final Fid file;
  private byte[] part = new byte[0];
  private int at;
  private long offset;

  /** Starts at offset 0. */
  public FidInput(Fid file) {
    this.file = file;
  }

  /** Returns what one read of the file gives: nothing at its end. It may wait for ever. */
  public byte[] next() throws IOException {
    byte[] data = file.startRead(offset, file.iounit()).await();
    offset += data.length;
    return data;
  }

  private boolean fill() throws IOException {
    if (at == part.length) {
      part = next();
      at = 0;
    }
    return part.length > 0;
  }

  @Override
  public int read() throws IOException {
    return fill() ? part[at++] & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int start, int length) throws IOException {
    if (length == 0 || !fill()) {
      return length == 0 ? 0 : -1;
    }
    int count = Math.min(length, part.length - at);
    System.arraycopy(part, at, into, start, count);
    at += count;
    return count;
  }
}
