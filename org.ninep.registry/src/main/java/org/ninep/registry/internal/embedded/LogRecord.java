package org.ninep.registry.internal.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.registry.store.Stored;

/**
 * What one name has become. In the log it is {@code size[4] name size[4] text}.
 *
 * @param name the service's name, in UTF-8
 * @param text the service as {@link Stored#encode} gives it, in UTF-8; empty if it was removed
 */
record LogRecord(ByteBuffer name, ByteBuffer text) {
  static LogRecord of(String name, @Nullable Stored service) {
    return new LogRecord(
        ByteBuffer.wrap(name.getBytes(UTF_8)),
        ByteBuffer.wrap(service == null ? new byte[0] : service.encode().getBytes(UTF_8)));
  }

  /** Takes the next record of a commit, whose bytes it shares. */
  static LogRecord take(ByteBuffer records) {
    return new LogRecord(field(records), field(records));
  }

  void putIn(ByteBuffer records) {
    records.putInt(name.remaining()).put(name.duplicate());
    records.putInt(text.remaining()).put(text.duplicate());
  }

  int size() {
    return 2 * Integer.BYTES + name.remaining() + text.remaining();
  }

  boolean isRemoval() {
    return !text.hasRemaining();
  }

  String key() {
    return string(name);
  }

  Stored service() throws NinepException {
    return Stored.decode(string(text));
  }

  private static ByteBuffer field(ByteBuffer records) {
    int size = records.getInt();
    ByteBuffer field = records.slice(records.position(), size);
    records.position(records.position() + size);
    return field;
  }

  private static String string(ByteBuffer bytes) {
    return new String(bytes.array(), bytes.arrayOffset(), bytes.remaining(), UTF_8);
  }
}
