package io.covey.cluster.internal.strategy;

import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import java.util.concurrent.CompletableFuture;

/** {@code failover}: after a failure, tries again with a fresh list and an untried provider. */
final class FailoverCluster extends BuiltInCluster {
  @Override
  <T> CompletableFuture<Result> call(BuiltInInvoker<T> strategy, Invocation invocation) {
    return new RetryingCall<>(strategy, invocation).start();
  }
}
