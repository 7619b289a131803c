package io.covey.netty.internal.client;

import io.covey.internal.call.Refusal;
import io.covey.rpc.FailureKind;
import io.covey.rpc.RpcException;
import org.jspecify.annotations.Nullable;

/** Why an attempt failed, before it is known which: one lost connection fails many. */
record Failure(
    int code, FailureKind kind, String reason, @Nullable Throwable cause, Refusal refusal) {

  Failure(int code, FailureKind kind, String reason, @Nullable Throwable cause) {
    this(code, kind, reason, cause, Refusal.NONE);
  }

  static Failure notSent(String reason, @Nullable Throwable cause) {
    return new Failure(RpcException.NETWORK_EXCEPTION, FailureKind.NOT_SENT, reason, cause);
  }

  static Failure lost(String reason, @Nullable Throwable cause) {
    return new Failure(RpcException.NETWORK_EXCEPTION, FailureKind.OUTCOME_UNKNOWN, reason, cause);
  }

  static Failure uncodable(String reason) {
    return new Failure(RpcException.SERIALIZATION_EXCEPTION, FailureKind.FUTILE, reason, null);
  }

  static Failure timeout(FailureKind kind, String reason) {
    return new Failure(RpcException.TIMEOUT_EXCEPTION, kind, reason, null);
  }

  RpcException toException(String subject) {
    String message = subject + ": " + reason;
    return refusal == Refusal.NONE
        ? new RpcException(code, kind, message, cause)
        : RpcException.refused(code, kind, message, refusal);
  }
}
