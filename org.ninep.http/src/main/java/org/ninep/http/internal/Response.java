package org.ninep.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.HttpChunkedInput;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.stream.ChunkedInput;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * The way back to one client. Any one thread at a time may use it. The connection is closed when
 * the answer has gone, or when the client has taken too long over asking or over reading.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the channel.
final class Response {
  static final String TEXT = "text/plain; charset=utf-8";
  static final String JSON = "application/json";

  /** Were an attribute ever taken for markup, it could still neither run nor fetch anything. */
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self';"
          + " img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  private final Channel channel;
  private final Duration timeout;
  private volatile Future<?> deadline;
  private volatile boolean chunked;
  private volatile boolean headOnly;
  private volatile boolean endless;
  private volatile boolean sending;

  Response(Channel channel, Duration timeout) {
    this.channel = channel;
    this.timeout = timeout;
    this.deadline = closeLater(channel, timeout);
    channel.closeFuture().addListener(closed -> deadline.cancel(false));
  }

  /** Notes what the client can take. */
  void answering(HttpRequest request) {
    chunked = !request.protocolVersion().equals(HttpVersion.HTTP_1_0);
    headOnly = request.method().equals(HttpMethod.HEAD);
  }

  boolean isOpen() {
    return channel.isActive();
  }

  void fail(HttpFailure failure) {
    send(failure.status(), TEXT, (failure.getMessage() + "\n").getBytes(UTF_8));
  }

  void send(String type, byte[] body) {
    send(HttpResponseStatus.OK, type, body);
  }

  /** Sends a body that is made a piece at a time, as fast as the client takes it. */
  void send(String type, ChunkedInput<ByteBuf> body) {
    if (begin(type)) {
      channel.writeAndFlush(new HttpChunkedInput(body)).addListener(ChannelFutureListener.CLOSE);
    }
  }

  private void send(HttpResponseStatus status, String type, byte[] body) {
    HttpResponse head = head(status, type);
    HttpUtil.setContentLength(head, body.length);
    channel.write(head);
    channel
        .writeAndFlush(new DefaultLastHttpContent(Unpooled.wrappedBuffer(body)))
        .addListener(ChannelFutureListener.CLOSE);
  }

  /** Starts a body that goes on until the client leaves. Returns false if it wants none. */
  boolean beginEndless(String type) {
    endless = true;
    return begin(type);
  }

  boolean isEndless() {
    return endless;
  }

  private boolean begin(String type) {
    HttpResponse head = head(HttpResponseStatus.OK, type);
    HttpUtil.setTransferEncodingChunked(head, chunked);
    channel.writeAndFlush(head).addListener(sent -> closeIf(headOnly));
    return !headOnly;
  }

  /** Returns whether the last {@link #push} has still to be taken. */
  boolean isSending() {
    return sending;
  }

  /** Adds to a body that was begun. Once the client has taken it, its time starts again. */
  void push(byte[] piece) {
    sending = true;
    channel
        .writeAndFlush(new DefaultHttpContent(Unpooled.wrappedBuffer(piece)))
        .addListener(
            sent -> {
              deadline.cancel(false);
              closeIf(!sent.isSuccess());
              if (channel.isActive()) {
                deadline = closeLater(channel, timeout.plus(Followers.LONGEST_PAUSE));
              }
              sending = false;
            });
  }

  private void closeIf(boolean condition) {
    if (condition) {
      channel.close();
    }
  }

  private static Future<?> closeLater(Channel channel, Duration delay) {
    return channel
        .eventLoop()
        .schedule((Runnable) channel::close, delay.toMillis(), TimeUnit.MILLISECONDS);
  }

  private static HttpResponse head(HttpResponseStatus status, String type) {
    HttpResponse head = new DefaultHttpResponse(HttpVersion.HTTP_1_1, status);
    head.headers()
        .set("Content-Type", type)
        .set("Connection", "close")
        .set("Allow", "GET, HEAD")
        .set("Cache-Control", "no-store")
        .set("X-Content-Type-Options", "nosniff")
        .set("Content-Security-Policy", POLICY);
    return head;
  }
}
