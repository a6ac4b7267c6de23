package org.ninep.gogo.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CodingErrorAction;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.support.Printable;

/**
 * Standard output, for one thread. What a server sent is exact in a pipe or a file, and escaped on
 * a terminal, where it could otherwise move the cursor or type a command.
 */
public final class StandardOutput {
  private final Console console;
  private @Nullable Boolean terminal;
  private ByteBuffer partialCharacter = ByteBuffer.allocate(0);

  StandardOutput(Console console) {
    this.console = console;
  }

  /** Says that the output takes no more: its reader has gone, or its disk is full. */
  public static final class Closed extends IOException {}

  /** Prints one line. On a terminal it stays one line, whatever it holds. */
  public void line(String text) throws Closed {
    String safe = Printable.escape(text);
    send(((safe.equals(text) || isTerminal() ? safe : text) + "\n").getBytes(UTF_8));
  }

  /** Prints an object as a line of JSON. Its values are text, numbers, lists and maps. */
  public void json(Map<String, ?> object) throws IOException {
    String text = JsonLine.of(object, false);
    line(Printable.escape(text).equals(text) ? text : JsonLine.of(object, true));
  }

  /** Prints part of a file, which may end anywhere. */
  public void write(byte[] data) throws Closed {
    if (isTerminal()) {
      show(data, false);
    } else {
      send(data);
    }
  }

  /** Asks the host only when the answer matters, since that takes a millisecond or two. */
  private boolean isTerminal() {
    if (terminal == null) {
      terminal = console.writesTerminal();
    }
    return terminal;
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
    UTF_8.newDecoder().onMalformedInput(CodingErrorAction.REPLACE).decode(bytes, text, last);
    partialCharacter = bytes;
    send(Printable.escapeKeepingLayout(text.flip().toString()).getBytes(UTF_8));
  }

  private void send(byte[] bytes) throws Closed {
    PrintStream out = console.out();
    out.write(bytes, 0, bytes.length);
    if (out.checkError()) {
      throw new Closed();
    }
  }
}
