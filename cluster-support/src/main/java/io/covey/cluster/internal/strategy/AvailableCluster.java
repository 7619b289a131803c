package io.covey.cluster.internal.strategy;

import io.covey.cluster.internal.provider.Provider;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** {@code available}: one attempt on the first provider, in address order, that is connected. */
final class AvailableCluster extends BuiltInCluster {
  @Override
  <T> CompletableFuture<Result> call(BuiltInInvoker<T> strategy, Invocation invocation) {
    List<Invoker<T>> providers = strategy.list(invocation);
    Optional<Invoker<T>> first =
        providers.stream()
            .filter(p -> p.isAvailable() && !Provider.isEjected(p))
            .findFirst()
            .or(() -> providers.stream().filter(Invoker::isAvailable).findFirst());
    if (first.isPresent()) {
      return new Attempts<>(strategy, invocation).onceOn(first.get());
    }
    throw new RpcException(
        RpcException.UNKNOWN_EXCEPTION,
        FailureKind.NOT_SENT,
        "Call to " + invocation + " failed: none of " + providers + " is available",
        null);
  }
}
