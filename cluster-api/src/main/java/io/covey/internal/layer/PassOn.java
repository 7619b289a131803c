package io.covey.internal.layer;

import io.covey.internal.call.CallStep;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.concurrent.CompletableFuture;

/**
 * The {@code next} invoker of a filter or an interceptor.
 *
 * @param <T> the service interface
 */
public final class PassOn<T> extends Layer<T> {

  public PassOn(Invoker<T> next) {
    super(next);
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    return CallStep.passOn(next, invocation);
  }
}
