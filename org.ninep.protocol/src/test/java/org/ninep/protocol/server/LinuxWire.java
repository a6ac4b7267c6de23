package org.ninep.protocol.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.Stream;

/**
 * A client of 9P2000.L that lays out its bytes by hand, and so shares no mistake with the codec.
 */
final class LinuxWire {
  static final int STATFS = 8;
  static final int LOPEN = 12;
  static final int LCREATE = 14;
  static final int RENAME = 20;
  static final int GETATTR = 24;
  static final int SETATTR = 26;
  static final int READDIR = 40;
  static final int FSYNC = 50;
  static final int MKDIR = 72;
  static final int RENAMEAT = 74;
  static final int UNLINKAT = 76;
  static final int WALK = 110;
  static final int READ = 116;
  static final int WRITE = 118;
  static final int CLUNK = 120;

  final Wire wire;
  private final Deque<ByteBuffer> frames = new ArrayDeque<>();
  private int fids;

  /** Attaches fid 0 as the user with the number 0. */
  LinuxWire(Server server, String tree) {
    this(server, Peer.owner(), tree);
  }

  LinuxWire(Server server, Peer peer, String tree) {
    wire = new Wire(server, peer, "");
    wire.raw = frame -> frames.add(frame.order(ByteOrder.LITTLE_ENDIAN));
    call(100, 8192, "9P2000.L");
    call(104, 0, -1, "", tree, 0);
  }

  /** Returns the fields of the reply. Each argument has the size of its Java type. */
  ByteBuffer call(int type, Object... fields) {
    ByteBuffer reply = exchange(type, fields);
    assertThat(reply.get(4)).as(() -> "errno " + reply.getInt(7)).isEqualTo((byte) (type + 1));
    return reply.position(7);
  }

  int errno(int type, Object... fields) {
    ByteBuffer reply = exchange(type, fields);
    assertThat(reply.get(4)).isEqualTo((byte) 7);
    assertThat(reply.remaining()).isEqualTo(11);
    return reply.getInt(7);
  }

  int walk(String... names) {
    call(
        WALK,
        Stream.concat(Stream.of(0, ++fids, (short) names.length), Stream.of(names)).toArray());
    return fids;
  }

  /** Makes a file in the root, and returns the fid that is open on it. */
  int create(String name) {
    int fid = walk();
    call(LCREATE, fid, name, 0102, 0100644, 0);
    return fid;
  }

  ByteBuffer exchange(int type, Object... fields) {
    ByteBuffer frame = ByteBuffer.allocate(8192).order(ByteOrder.LITTLE_ENDIAN);
    frame.putInt(0).put((byte) type).putShort((short) 1);
    for (Object field : fields) {
      if (field instanceof Short number) {
        frame.putShort(number);
      } else if (field instanceof Integer number) {
        frame.putInt(number);
      } else if (field instanceof Long number) {
        frame.putLong(number);
      } else if (field instanceof String text) {
        frame.putShort((short) text.getBytes(UTF_8).length).put(text.getBytes(UTF_8));
      } else {
        frame.put((byte[]) field);
      }
    }
    wire.session.receive(frame.putInt(0, frame.position()).flip());
    wire.until(() -> !frames.isEmpty());
    return frames.remove();
  }
}
