package io.covey.rpc;

import io.covey.extension.Activate;
import java.util.concurrent.CompletableFuture;

/**
 * Wraps each attempt on a consumer, or each request on a provider. An extension, applied when it
 * has {@link Activate} or is named in {@code filter="..."}. One instance serves all services, on
 * many threads at once. On a consumer it must not block.
 *
 * <pre>{@code
 * return next.invokeAsync(invocation.withAttachment("tenant", tenant));
 * }</pre>
 */
public interface Filter {
  /**
   * Passes the call on, or answers in its place. To refuse a call for good, throw an {@link
   * RpcException} whose kind is {@link FailureKind#FUTILE}; other failures may be retried.
   */
  CompletableFuture<Result> invokeAsync(Invoker<?> next, Invocation invocation);

  /** Implemented beside {@link Filter} to be told how each call ended. A throw fails the call. */
  interface Listener {
    /** There is a result, which may hold a business exception. */
    void onResponse(Result result, Invoker<?> next, Invocation invocation);

    /** The call failed, so there is no result. */
    void onError(Throwable failure, Invoker<?> next, Invocation invocation);
  }
}
