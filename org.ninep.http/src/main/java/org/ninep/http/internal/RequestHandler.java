package org.ninep.http.internal;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.METHOD_NOT_ALLOWED;
import static io.netty.handler.codec.http.HttpResponseStatus.MISDIRECTED_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.REQUEST_HEADER_FIELDS_TOO_LARGE;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.net.InetSocketAddress;
import java.util.List;
import org.ninep.protocol.support.Printable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks the one request of a connection, and passes it on. Clients poll every few seconds at most,
 * so keeping connections open would save nothing. Its state belongs to the I/O thread.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing can be done about a close that fails.
final class RequestHandler extends SimpleChannelInboundHandler<HttpObject> {
  private static final Logger LOG = LoggerFactory.getLogger(RequestHandler.class);

  /** Answers a request, now or later. It is called on the I/O thread. */
  interface Router {
    void route(Request request, Response response) throws HttpFailure;
  }

  private final HttpSettings settings;
  private final Router router;
  private final Response response;
  private boolean asked;

  RequestHandler(HttpSettings settings, Router router, Response response) {
    this.settings = settings;
    this.router = router;
    this.response = response;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject message) {
    if (!asked && message instanceof HttpRequest request) {
      asked = true;
      try {
        check(request, (InetSocketAddress) context.channel().localAddress());
        response.answering(request);
        router.route(Request.parse(request.uri()), response);
      } catch (HttpFailure e) {
        response.fail(e);
      }
    } else if (!(message instanceof LastHttpContent)) {
      // A body or another request: neither is wanted, and either could be endless.
      context.channel().config().setAutoRead(false);
    }
  }

  /** netcat shuts its side as soon as it has asked. A page does so only when it leaves. */
  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent && (!asked || response.isEndless())) {
      context.close();
    }
  }

  private void check(HttpRequest request, InetSocketAddress local) throws HttpFailure {
    if (request.decoderResult().cause() instanceof TooLongFrameException) {
      throw new HttpFailure(
          REQUEST_HEADER_FIELDS_TOO_LARGE,
          "request too long: over the limit of "
              + settings.requestBytes()
              + " bytes (max.request)");
    }
    if (request.decoderResult().isFailure() || !request.uri().startsWith("/")) {
      throw new HttpFailure(BAD_REQUEST, "not an HTTP request for a path");
    }
    // Load balancers check health by HTTP/1.0 with no Host. No browser does that.
    List<String> hosts = request.headers().getAll(HttpHeaderNames.HOST);
    if (hosts.isEmpty() && !request.protocolVersion().equals(HttpVersion.HTTP_1_0)) {
      throw new HttpFailure(BAD_REQUEST, "no Host header");
    }
    for (String host : hosts) {
      if (!settings.names().include(host, local.getAddress())) {
        throw new HttpFailure(
            MISDIRECTED_REQUEST,
            Printable.excerpt(host)
                + " is not known as a name of this server: if it is one, add it to hosts in "
                + HttpConfig.PID);
      }
    }
    if (!List.of(HttpMethod.GET, HttpMethod.HEAD).contains(request.method())) {
      throw new HttpFailure(METHOD_NOT_ALLOWED, "nothing can be changed here: use GET");
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    LOG.debug("an HTTP connection failed", cause);
    context.close();
  }
}
