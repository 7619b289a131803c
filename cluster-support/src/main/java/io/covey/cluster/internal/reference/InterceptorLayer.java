package io.covey.cluster.internal.reference;

import io.covey.cluster.ClusterInterceptor;
import io.covey.internal.call.Futures;
import io.covey.internal.call.WaitingCaller;
import io.covey.internal.layer.Layer;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * One interceptor around a strategy.
 *
 * @param <T> the service interface
 */
final class InterceptorLayer<T> extends Layer<T> {
  private final ClusterInterceptor interceptor;

  private InterceptorLayer(ClusterInterceptor interceptor, Invoker<T> next) {
    super(next);
    this.interceptor = interceptor;
  }

  /** The first interceptor is outermost. */
  static <T> Invoker<T> around(List<ClusterInterceptor> interceptors, Invoker<T> target) {
    Invoker<T> chain = target;
    for (int i = interceptors.size() - 1; i >= 0; i--) {
      chain = new InterceptorLayer<>(interceptors.get(i), chain);
    }
    return chain;
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    CompletableFuture<Result> call =
        Futures.guard(
            () -> {
              interceptor.before(next, invocation);
              return interceptor.intercept(next, invocation);
            });
    // Interceptors keep state in thread locals, so a blocking call ends before after() runs.
    if (invocation.mayBlock()) {
      ((WaitingCaller) invocation.executor()).awaitDone(call);
    }
    if (!(interceptor instanceof ClusterInterceptor.Listener listener)) {
      return after(call, invocation);
    }
    CompletableFuture<Result> toldOfFailure =
        call.whenComplete(
            (result, failure) -> {
              if (failure != null) {
                listener.onError(Futures.unwrap(failure), next, invocation);
              }
            });
    return after(toldOfFailure, invocation)
        .thenApply(
            result -> {
              listener.onMessage(result, next, invocation);
              return result;
            });
  }

  private CompletableFuture<Result> after(CompletableFuture<Result> call, Invocation invocation) {
    return Futures.guard(
        () -> {
          interceptor.after(next, invocation);
          return call;
        });
  }
}
