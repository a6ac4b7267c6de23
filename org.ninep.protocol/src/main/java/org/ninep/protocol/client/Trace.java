package org.ninep.protocol.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.reflect.RecordComponent;
import java.nio.ByteBuffer;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.support.Printable;

/** Describes a message in one line: its direction, its name, and each field's name and value. */
final class Trace {
  private static final int DATA_SHOWN = 256;

  private Trace() {}

  static String line(Fcall message) {
    StringBuilder line = new StringBuilder(message instanceof Tmessage ? "-> " : "<- ");
    line.append(message.getClass().getSimpleName());
    for (RecordComponent field : message.getClass().getRecordComponents()) {
      try {
        Object value = field.getAccessor().invoke(message);
        line.append(' ').append(describe(field.getName(), value));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("the fields of a message are public", e);
      }
    }
    return line.toString();
  }

  private static String describe(String name, Object value) {
    if (value instanceof ByteBuffer data) {
      ByteBuffer start = data.slice(data.position(), Math.min(data.remaining(), DATA_SHOWN));
      return "count " + data.remaining() + " " + Printable.excerpt(UTF_8.decode(start).toString());
    }
    return name
        + " "
        + (value instanceof String text
            ? Printable.excerpt(text)
            : Printable.escape(String.valueOf(value)));
  }
}
