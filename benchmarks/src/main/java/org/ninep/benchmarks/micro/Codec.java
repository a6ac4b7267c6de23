package org.ninep.benchmarks.micro;

import java.nio.ByteBuffer;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.message.Decoder;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Encoder;
import org.ninep.protocol.message.Rmessage.Rread;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Twrite;
import org.openjdk.jmh.annotations.Benchmark;

/** The two messages that carry a plumb message of 100 bytes. */
public class Codec extends Micro {
  private final ByteBuffer data = ByteBuffer.allocate(100);
  private final ByteBuffer write = Encoder.frame(new Twrite(1, 2, 0, data), Dialect.PLAN9);

  @Benchmark
  public Tmessage decodeTwrite() throws NinepException {
    return Decoder.request(write, Dialect.PLAN9);
  }

  @Benchmark
  public ByteBuffer encodeRread() {
    return Encoder.frame(new Rread(1, data), Dialect.PLAN9);
  }
}
