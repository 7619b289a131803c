package io.covey.cluster;

import io.covey.extension.Activate;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.concurrent.CompletableFuture;

/**
 * Wraps a whole call, with all its attempts. An extension, applied when it has {@link Activate} or
 * is named in {@code reference.interceptor}. One instance serves all references, on many threads at
 * once. All three methods run on the caller's thread.
 */
public interface ClusterInterceptor {
  /** Runs before {@link #intercept}. What it throws fails the call. */
  default void before(Invoker<?> next, Invocation invocation) {}

  /** Passes the call on, perhaps changed, or answers in its place. Must not block. */
  default CompletableFuture<Result> intercept(Invoker<?> next, Invocation invocation) {
    return next.invokeAsync(invocation);
  }

  /**
   * Runs whatever happened before, even if {@link #before} threw: when a blocking call has ended,
   * or an asynchronous one has started.
   */
  default void after(Invoker<?> next, Invocation invocation) {}

  /** Implemented beside {@link ClusterInterceptor} to be told how each call ended. */
  interface Listener {
    /** There is a result, which may hold a business exception. */
    void onMessage(Result result, Invoker<?> next, Invocation invocation);

    /** The call failed, so there is no result. */
    void onError(Throwable failure, Invoker<?> next, Invocation invocation);
  }
}
