package org.ninep.http.internal;

import io.netty.handler.codec.http.HttpResponseStatus;

/** A request's refusal: a status, and a line that says why. */
final class HttpFailure extends Exception {
  private final transient HttpResponseStatus status;

  HttpFailure(HttpResponseStatus status, String cause) {
    super(cause, null, false, false);
    this.status = status;
  }

  HttpResponseStatus status() {
    return status;
  }
}
