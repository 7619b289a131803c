package io.covey.bootstrap.internal.observe;

import io.covey.internal.call.Futures;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** How a call, an attempt or a request ended. */
enum Outcome {
  SUCCESS,
  /** The service threw. */
  EXCEPTION,
  TIMEOUT,
  NOT_SENT,
  REFUSED,
  FUTILE,
  UNKNOWN,
  CANCELLED;

  static Outcome of(@Nullable Result result, @Nullable Throwable failure) {
    if (failure == null) {
      return result != null && result.hasException() ? EXCEPTION : SUCCESS;
    } else if (Futures.unwrap(failure) instanceof CancellationException) {
      return CANCELLED;
    }
    RpcException rpc = RpcException.from(failure);
    if (rpc.isTimeout() || rpc.getCode() == RpcException.TIMEOUT_TERMINATE) {
      return TIMEOUT;
    }
    return switch (rpc.getKind()) {
      case NOT_SENT -> NOT_SENT;
      case REFUSED -> REFUSED;
      case FUTILE -> FUTILE;
      case OUTCOME_UNKNOWN -> UNKNOWN;
    };
  }

  /** Whether no answer came, though the caller wanted one. */
  boolean isFailure() {
    return this != SUCCESS && this != EXCEPTION && this != CANCELLED;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
