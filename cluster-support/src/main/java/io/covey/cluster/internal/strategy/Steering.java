package io.covey.cluster.internal.strategy;

import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Takes over the steps of a built-in strategy that a subclass of Dubbo's strategy can override.
 *
 * @param <T> the service interface
 */
public interface Steering<T> {
  /** The providers that may take the call now; never empty. */
  List<Invoker<T>> list(Invocation invocation);

  /** One of the candidates. */
  Invoker<T> select(
      Invocation invocation, List<Invoker<T>> candidates, Collection<Invoker<T>> tried);

  /** Makes one attempt. */
  CompletableFuture<Result> attempt(Invoker<T> provider, Invocation invocation);
}
