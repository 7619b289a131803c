package io.covey.bootstrap.internal.inprocess;

import io.covey.internal.layer.LocalCall;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcContext;
import io.covey.rpc.URL;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * An invoker with no connection to keep: it is always available and owns nothing.
 *
 * @param <T> the service interface
 */
public record InProcessInvoker<T>(
    Class<T> type, URL url, Function<Invocation, CompletableFuture<Result>> call)
    implements Invoker<T> {

  /** Calls a service's implementation, with {@link RpcContext} showing the request. */
  public static <T> Invoker<T> of(Class<T> type, T implementation, URL url) {
    return new InProcessInvoker<>(type, url, request -> LocalCall.invoke(implementation, request));
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    return call.apply(invocation);
  }

  @Override
  public Class<T> getInterface() {
    return type;
  }

  @Override
  public URL getUrl() {
    return url;
  }

  @Override
  public boolean isAvailable() {
    return true;
  }

  @Override
  public void destroy() {}
}
