package io.covey.cluster.internal.strategy;

import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import java.util.concurrent.CompletableFuture;

/** {@code failfast}: one attempt, whose failure is the call's. */
final class FailfastCluster extends BuiltInCluster {
  @Override
  <T> CompletableFuture<Result> call(BuiltInInvoker<T> strategy, Invocation invocation) {
    return new Attempts<>(strategy, invocation).once();
  }
}
