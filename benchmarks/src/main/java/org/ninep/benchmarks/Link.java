package org.ninep.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.List;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.message.Decoder;
import org.ninep.protocol.message.Dialect;
import org.ninep.protocol.message.Encoder;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.Framer;
import org.ninep.protocol.message.Rmessage;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.message.Rmessage.Rread;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tattach;
import org.ninep.protocol.message.Tmessage.Tclunk;
import org.ninep.protocol.message.Tmessage.Topen;
import org.ninep.protocol.message.Tmessage.Tread;
import org.ninep.protocol.message.Tmessage.Tversion;
import org.ninep.protocol.message.Tmessage.Twalk;
import org.ninep.protocol.message.Tmessage.Twrite;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.text.DialString;

/** One connection, for one thread. Requests are queued, then sent together. Fid 0 is the root. */
final class Link implements Closeable {
  static final int MSIZE = 1 << 20;

  private final SocketChannel channel;
  private final Framer framer = new Framer();
  private final ByteBuffer in;
  private ByteBuffer out = ByteBuffer.allocate(1024);
  private int lastTag;
  private int lastFid;

  /** Attaches to a {@code unix!} or {@code tcp!} address. */
  Link(String address, int msize) throws IOException {
    DialString parts = DialString.parse(address);
    boolean unix = parts.network().equals("unix");
    in = ByteBuffer.allocate(Math.min(msize, 64 << 10));
    channel =
        SocketChannel.open(
            unix
                ? UnixDomainSocketAddress.of(parts.host())
                : new InetSocketAddress(parts.host(), parts.port().orElse(564)));
    try {
      if (!unix) {
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
      }
      queue(new Tversion(Fcall.NOTAG, msize, "9P2000")).await(1);
      queue(new Tattach(tag(), 0, Fcall.NONE, Host.user(), "", Fcall.NONE)).await(1);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  Link(String address) throws IOException {
    this(address, 8192);
  }

  /** Opens a file, and returns its fid. */
  int open(String path, OpenMode mode) throws IOException {
    int fid = ++lastFid;
    open(fid, path, mode).await(2);
    return fid;
  }

  /** Queues the two requests that open a file. */
  Link open(int fid, String path, OpenMode mode) {
    return queue(new Twalk(tag(), 0, fid, List.of(path.split("/", -1))))
        .queue(new Topen(tag(), fid, mode));
  }

  Link read(int fid, long offset, int count) {
    return queue(new Tread(tag(), fid, offset, count));
  }

  Link write(int fid, String text) {
    return write(fid, text.getBytes(UTF_8));
  }

  Link write(int fid, byte[] data) {
    return queue(new Twrite(tag(), fid, 0, ByteBuffer.wrap(data)));
  }

  Link clunk(int fid) {
    return queue(new Tclunk(tag(), fid));
  }

  void send() throws IOException {
    for (out.flip(); out.hasRemaining(); ) {
      channel.write(out);
    }
    out.clear();
  }

  /** Sends what is queued, and returns the last of so many replies. An Rerror is thrown. */
  Rmessage await(int replies) throws IOException {
    send();
    for (int i = 1; i < replies; i++) {
      next();
    }
    return next();
  }

  /** Like {@link #await}, for requests that end with a read. */
  ByteBuffer awaitData(int replies) throws IOException {
    return ((Rread) await(replies)).data();
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private Rmessage next() throws IOException {
    ByteBuffer frame = framer.next(MSIZE);
    while (frame == null) {
      framer.trim();
      if (channel.read(in.clear()) < 0) {
        throw new EOFException("the server hung up");
      }
      framer.add(in.flip());
      frame = framer.next(MSIZE);
    }
    Rmessage reply = Decoder.reply(frame, Dialect.PLAN9);
    if (reply instanceof Rerror error) {
      throw new NinepException(error.ename());
    }
    return reply;
  }

  private Link queue(Tmessage request) {
    ByteBuffer frame = Encoder.frame(request, Dialect.PLAN9);
    if (frame.remaining() > out.remaining()) {
      out = ByteBuffer.allocate(2 * (out.position() + frame.remaining())).put(out.flip());
    }
    out.put(frame);
    return this;
  }

  private int tag() {
    lastTag = (lastTag + 1) % Fcall.NOTAG;
    return lastTag;
  }
}
