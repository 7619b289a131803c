package io.covey.cluster.internal.service;

import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.Futures;
import io.covey.internal.layer.Layer;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Refuses a request at once when {@code executes} of that method are already running.
 *
 * @param <T> the service interface
 */
final class ExecutesLayer<T> extends Layer<T> {
  private final ServiceSettings settings;
  private final Map<String, Integer> running = new ConcurrentHashMap<>();

  private ExecutesLayer(Invoker<T> next, ServiceSettings settings) {
    super(next);
    this.settings = settings;
  }

  static <T> Invoker<T> around(Invoker<T> service, ServiceSettings settings) {
    return settings.isSetAnywhere(Settings.EXECUTES)
        ? new ExecutesLayer<>(service, settings)
        : service;
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation request) {
    String method = request.getMethodName();
    int limit = settings.of(method).get(Settings.EXECUTES);
    if (limit == 0) {
      return next.invokeAsync(request);
    }
    if (running.merge(method, 1, Integer::sum) > limit) {
      leave(method);
      return CompletableFuture.failedFuture(
          new RpcException(
              RpcException.LIMIT_EXCEEDED_EXCEPTION,
              "executes=" + limit + " calls of " + request + " are already running"));
    }
    return CallFuture.after(Futures.invoke(next, request), (result, failure) -> leave(method));
  }

  /** An idle method has no entry, since a generic service takes any name that a caller sends. */
  private void leave(String method) {
    running.computeIfPresent(method, (name, count) -> count == 1 ? null : count - 1);
  }
}
