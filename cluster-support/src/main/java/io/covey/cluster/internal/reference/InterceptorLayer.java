package io.covey.cluster.internal.reference;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.ClusterInterceptor;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.CallStep;
import io.covey.internal.layer.Layer;
import io.covey.internal.layer.PassOn;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * One interceptor around a strategy. Its methods are called in Dubbo's order: for a blocking call
 * {@code onError} comes before {@code after}, and {@code onMessage} after it.
 *
 * @param <T> the service interface
 */
final class InterceptorLayer<T> extends Layer<T> {
  private final ClusterInterceptor interceptor;

  private InterceptorLayer(ClusterInterceptor interceptor, Invoker<T> next) {
    super(new PassOn<>(next));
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
    CallStep step = CallStep.begin(invocation);
    Invocation own = step.invocation();
    CallFuture call =
        step.run(
            interceptor,
            () -> {
              interceptor.before(next, own);
              return interceptor.intercept(next, own);
            });
    // Interceptors keep state in thread locals, so a blocking call ends before after() runs.
    own.executor().awaitIfBlocking(call);
    if (!(interceptor instanceof ClusterInterceptor.Listener listener)) {
      return runAfter(step, call);
    }
    CallFuture.Ending tell =
        (result, failure) ->
            step.context()
                .run(
                    () -> {
                      if (failure == null) {
                        listener.onMessage(requireNonNull(result), next, own);
                      } else {
                        listener.onError(failure, next, own);
                      }
                    });
    return call.isCompletedExceptionally()
        ? runAfter(step, CallFuture.after(call, tell))
        : CallFuture.after(runAfter(step, call), tell);
  }

  /**
   * If {@code after} throws, the call fails with that, and what it still waits for is cancelled.
   */
  private CompletableFuture<Result> runAfter(CallStep step, CallFuture call) {
    try {
      step.context().run(() -> interceptor.after(next, step.invocation()));
      return call;
    } catch (Throwable thrown) {
      call.cancel(false);
      return CompletableFuture.failedFuture(thrown);
    }
  }
}
