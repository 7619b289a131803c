package io.covey.cluster.internal.reference;

import static java.util.Objects.requireNonNull;

import io.covey.internal.call.CallFuture;
import io.covey.internal.call.CallStep;
import io.covey.internal.layer.Layer;
import io.covey.internal.layer.PassOn;
import io.covey.rpc.Filter;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * One filter around an invoker, on a consumer or a provider.
 *
 * @param <T> the service interface
 */
public final class FilterLayer<T> extends Layer<T> {
  private final Filter filter;

  private FilterLayer(Filter filter, Invoker<T> next) {
    super(new PassOn<>(next));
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
    CallStep step = CallStep.begin(invocation);
    Invocation own = step.invocation();
    CallFuture call = step.run(filter, () -> filter.invokeAsync(next, own));
    if (!(filter instanceof Filter.Listener listener)) {
      return call;
    }
    return CallFuture.after(
        call,
        (result, failure) ->
            step.context()
                .run(
                    () -> {
                      if (failure == null) {
                        listener.onResponse(requireNonNull(result), next, own);
                      } else {
                        listener.onError(failure, next, own);
                      }
                    }));
  }
}
