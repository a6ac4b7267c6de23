package org.ninep.gogo.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import org.ninep.protocol.support.Printable;

/**
 * Standard output, for one thread. What a server sent is exact in a pipe or a file, and escaped on
 * a terminal, where it could otherwise move the cursor or type a command.
 */
public final class Output {
  private final PrintStream out;
  private final boolean terminal;
  private final CharsetDecoder decoder =
      UTF_8.newDecoder().onMalformedInput(CodingErrorAction.REPLACE);
  private ByteBuffer partialCharacter = ByteBuffer.allocate(0);

  Output(PrintStream out, boolean terminal) {
    this.out = out;
    this.terminal = terminal;
  }

  /** Says that the output takes no more: its reader has gone, or its disk is full. */
  public static final class Closed extends IOException {}

  /** Prints one line. On a terminal it stays one line, whatever it holds. */
  public void line(String text) throws Closed {
    send(((terminal ? Printable.escape(text) : text) + "\n").getBytes(UTF_8));
  }

  /** Prints part of a file, which may end anywhere. */
  public void write(byte[] data) throws Closed {
    if (terminal) {
      show(data, false);
    } else {
      send(data);
    }
  }

  void finish() throws Closed {
    if (partialCharacter.hasRemaining()) {
      show(new byte[0], true);
    }
  }

  private void show(byte[] data, boolean last) throws Closed {
    ByteBuffer bytes = ByteBuffer.allocate(partialCharacter.remaining() + data.length);
    bytes.put(partialCharacter).put(data).flip();
    CharBuffer text = CharBuffer.allocate(bytes.remaining());
    decoder.decode(bytes, text, last);
    partialCharacter = bytes;
    send(Printable.escapeKeepingLayout(text.flip().toString()).getBytes(UTF_8));
  }

  private void send(byte[] bytes) throws Closed {
    out.write(bytes, 0, bytes.length);
    if (out.checkError()) {
      throw new Closed();
    }
  }
}
