package io.covey.netty.internal.server;

import io.covey.netty.internal.hessian.CodecException;

/** A request cannot be read or answered, and gets this error status in place of a result. */
final class Rejection extends CodecException {
  private static final long serialVersionUID = 1;

  private final int status;

  Rejection(int status, String message) {
    super(message);
    this.status = status;
  }

  int status() {
    return status;
  }
}
