package io.covey.cluster.internal.reference;

import static java.util.Objects.requireNonNull;

import io.covey.internal.call.Futures;
import io.covey.internal.layer.Layer;
import io.covey.rpc.Filter;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * One filter around an invoker.
 *
 * @param <T> the service interface
 */
public final class FilterLayer<T> extends Layer<T> {
  private final Filter filter;

  private FilterLayer(Filter filter, Invoker<T> next) {
    super(next);
    this.filter = filter;
  }

  /** The first filter is outermost. */
  public static <T> Invoker<T> around(List<Filter> filters, Invoker<T> target) {
    Invoker<T> chain = target;
    for (int i = filters.size() - 1; i >= 0; i--) {
      chain = new FilterLayer<>(filters.get(i), chain);
    }
    return chain;
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    CompletableFuture<Result> call =
        Futures.guard(() -> filter.invokeAsync(next, invocation))
            .thenApply(
                result ->
                    requireNonNull(result, () -> filter.getClass().getName() + " gave no result"));
    if (!(filter instanceof Filter.Listener listener)) {
      return call;
    }
    return call.whenComplete(
        (result, failure) -> {
          if (failure == null) {
            listener.onResponse(result, next, invocation);
          } else {
            listener.onError(Futures.unwrap(failure), next, invocation);
          }
        });
  }
}
