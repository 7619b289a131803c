package io.covey.cluster.strategy;

import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import org.jspecify.annotations.Nullable;

/** Makes a finished {@link Result}, under the names that strategies from Dubbo use. */
public final class AsyncRpcResult {
  private AsyncRpcResult() {}

  /** The same as {@link Result#empty}. */
  public static Result newDefaultAsyncResult(Invocation invocation) {
    return Result.empty();
  }

  /** The same as {@link Result#of}. */
  public static Result newDefaultAsyncResult(@Nullable Object value, Invocation invocation) {
    return Result.of(value);
  }

  /** A business exception if one is given, else no value. */
  public static Result newDefaultAsyncResult(@Nullable Throwable exception, Invocation invocation) {
    return newDefaultAsyncResult(null, exception, invocation);
  }

  /** A business exception if one is given, else the value. */
  public static Result newDefaultAsyncResult(
      @Nullable Object value, @Nullable Throwable exception, Invocation invocation) {
    return exception == null ? Result.of(value) : Result.ofException(exception);
  }
}
