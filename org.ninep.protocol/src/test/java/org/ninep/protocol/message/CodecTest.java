package org.ninep.protocol.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Qid;
import org.ninep.protocol.Stat;
import org.ninep.protocol.message.Rmessage.Rattach;
import org.ninep.protocol.message.Rmessage.Rauth;
import org.ninep.protocol.message.Rmessage.Rclunk;
import org.ninep.protocol.message.Rmessage.Rcreate;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.message.Rmessage.Rflush;
import org.ninep.protocol.message.Rmessage.Ropen;
import org.ninep.protocol.message.Rmessage.Rread;
import org.ninep.protocol.message.Rmessage.Rremove;
import org.ninep.protocol.message.Rmessage.Rstat;
import org.ninep.protocol.message.Rmessage.Rversion;
import org.ninep.protocol.message.Rmessage.Rwalk;
import org.ninep.protocol.message.Rmessage.Rwrite;
import org.ninep.protocol.message.Rmessage.Rwstat;
import org.ninep.protocol.message.Tmessage.Tattach;
import org.ninep.protocol.message.Tmessage.Tauth;
import org.ninep.protocol.message.Tmessage.Tclunk;
import org.ninep.protocol.message.Tmessage.Tcreate;
import org.ninep.protocol.message.Tmessage.Tflush;
import org.ninep.protocol.message.Tmessage.Topen;
import org.ninep.protocol.message.Tmessage.Tread;
import org.ninep.protocol.message.Tmessage.Tremove;
import org.ninep.protocol.message.Tmessage.Tstat;
import org.ninep.protocol.message.Tmessage.Tversion;
import org.ninep.protocol.message.Tmessage.Twalk;
import org.ninep.protocol.message.Tmessage.Twrite;
import org.ninep.protocol.message.Tmessage.Twstat;

class CodecTest {
  @Test
  void aWalkHasTheBytesOfTheManual() {
    assertThat(hex(Encoder.frame(new Twalk(0x102, 3, -2, List.of("é")), Dialect.PLAN9)))
        .isEqualTo("15000000" + "6e" + "0201" + "03000000" + "feffffff" + "0100" + "0200c3a9");
  }

  @Test
  void onlyTheUnixDialectCarriesAnErrno() {
    assertThat(hex(Encoder.frame(new Rerror(1, "a", 2), Dialect.PLAN9)))
        .isEqualTo("0a0000006b0100010061");
    assertThat(hex(Encoder.frame(new Rerror(1, "a", 2), Dialect.UNIX)))
        .isEqualTo("0e0000006b010001006102000000");
  }

  @ParameterizedTest
  @CsvSource({
    "0b0000006e010001000000, a field needs 4 bytes",
    "0c0000007801000100000099, 1 bytes follow",
    "140000006e010001000000020000000100010000, NUL",
    "140000006e0100010000000200000001000100ff, not UTF-8",
    "110000006e010001000000020000001100, 17 names",
    "070000000c0100, unknown request type 12"
  })
  void aMalformedRequestNamesItsFault(String frame, String cause) {
    assertThatThrownBy(
            () -> Decoder.request(ByteBuffer.wrap(HexFormat.of().parseHex(frame)), Dialect.PLAN9))
        .hasMessageContaining(cause);
  }

  @Property(seed = "5", tries = 300)
  void everyMessageSurvivesAStreamThatIsCutAnywhere(
      @ForAll long seed, @ForAll boolean unix, @ForAll("texts") String text) throws NinepException {
    Random random = new Random(seed);
    Dialect dialect = unix ? Dialect.UNIX : Dialect.PLAN9;
    List<Fcall> messages = oneOfEach(random, unix, text);
    ByteBuffer stream = ByteBuffer.allocate(1 << 16);
    messages.forEach(message -> stream.put(Encoder.frame(message, dialect)));
    stream.flip();
    Framer framer = new Framer();
    List<Fcall> decoded = new ArrayList<>();
    while (stream.hasRemaining()) {
      byte[] piece = new byte[Math.min(stream.remaining(), 1 + random.nextInt(90))];
      stream.get(piece);
      framer.add(ByteBuffer.wrap(piece));
      for (ByteBuffer frame = framer.next(8192); frame != null; frame = framer.next(8192)) {
        decoded.add(
            frame.get(frame.position() + 4) % 2 == 0
                ? Decoder.request(frame, dialect)
                : Decoder.reply(frame, dialect));
      }
      framer.trim();
      Arrays.fill(piece, (byte) 0);
    }
    assertThat(decoded).isEqualTo(messages);
    assertThat(framer.capacity()).isZero();
  }

  @Provide
  Arbitrary<String> texts() {
    return Arbitraries.of("a", " ", "é", "語", "🙂", "\ufffd", "\n")
        .list()
        .ofMaxSize(20)
        .map(parts -> String.join("", parts));
  }

  private static List<Fcall> oneOfEach(Random random, boolean unix, String text) {
    int tag = random.nextInt(1 << 16);
    int a = random.nextInt();
    int b = random.nextInt();
    long offset = random.nextLong();
    int uid = unix ? b : Fcall.NONE;
    Qid qid = new Qid(random.nextInt(256), a, offset);
    OpenMode mode = new OpenMode(random.nextInt(256));
    NumberedStat entry =
        new NumberedStat(
            new Stat(qid, a, b, a + 1, offset, text, "u" + text, "g", ""), uid, uid, uid);
    ByteBuffer data = UTF_8.encode(text);
    return List.of(
        new Tversion(tag, a, text),
        new Rversion(tag, a, text),
        new Tauth(tag, a, text, "t", uid),
        new Rauth(tag, qid),
        new Tattach(tag, a, b, text, "t", uid),
        new Rattach(tag, qid),
        new Rerror(tag, text, unix ? a : NinepException.EIO),
        new Tflush(tag, a & 0xffff),
        new Rflush(tag),
        new Twalk(tag, a, b, Collections.nCopies(random.nextInt(17), text)),
        new Rwalk(tag, Collections.nCopies(random.nextInt(17), qid)),
        new Topen(tag, a, mode),
        new Ropen(tag, qid, b),
        new Tcreate(tag, a, text, b, mode, unix ? text : ""),
        new Rcreate(tag, qid, b),
        new Tread(tag, a, offset, b),
        new Rread(tag, data),
        new Twrite(tag, a, offset, data),
        new Rwrite(tag, b),
        new Tclunk(tag, a),
        new Rclunk(tag),
        new Tremove(tag, a),
        new Rremove(tag),
        new Tstat(tag, a),
        new Rstat(tag, entry),
        new Twstat(tag, a, entry),
        new Rwstat(tag),
        new Tmessage.Topenfd(tag, a, mode),
        new Rmessage.Ropenfd(tag, qid, b));
  }

  private static String hex(ByteBuffer frame) {
    return HexFormat.of().formatHex(frame.array(), 0, frame.limit());
  }
}
