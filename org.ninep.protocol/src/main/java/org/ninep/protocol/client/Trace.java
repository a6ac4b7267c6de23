package org.ninep.protocol.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.lang.reflect.RecordComponent;
import java.nio.ByteBuffer;
import java.util.List;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Qid;
import org.ninep.protocol.Stat;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.NumberedStat;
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
    return name + " " + (name.equals("perm") ? String.format("%#o", (Integer) value) : show(value));
  }

  /** A qid is its path, version and type, as in Plan 9's traces. */
  private static String show(Object value) {
    if (value instanceof String text) {
      return Printable.excerpt(text);
    } else if (value instanceof List<?> items) {
      return items.stream().map(Trace::show).collect(joining(" ", "[", "]"));
    } else if (value instanceof Qid qid) {
      return String.format(
          "(%016x %s %02x)", qid.path(), Integer.toUnsignedString(qid.version()), qid.type());
    } else if (value instanceof NumberedStat entry) {
      return show(entry.stat());
    }
    return String.valueOf(value instanceof OpenMode mode ? mode.bits() : value);
  }

  private static String show(Stat file) {
    return String.format(
        "%s %s %s %s q %s m %#o at %s mt %s l %s",
        show(file.name()),
        show(file.uid()),
        show(file.gid()),
        show(file.muid()),
        show(file.qid()),
        file.mode(),
        Integer.toUnsignedString(file.atime()),
        Integer.toUnsignedString(file.mtime()),
        Long.toUnsignedString(file.length()));
  }
}
