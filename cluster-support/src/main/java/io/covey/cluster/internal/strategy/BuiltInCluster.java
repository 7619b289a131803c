package io.covey.cluster.internal.strategy;

import io.covey.cluster.Cluster;
import io.covey.cluster.Directory;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.concurrent.CompletableFuture;

/** A strategy that keeps no state from one call to the next. */
abstract class BuiltInCluster implements Cluster {
  abstract <T> CompletableFuture<Result> call(BuiltInInvoker<T> strategy, Invocation invocation);

  @Override
  public final <T> Invoker<T> join(Directory<T> directory) {
    return new BuiltInInvoker<>(directory) {
      @Override
      protected CompletableFuture<Result> doInvokeAsync(Invocation invocation) {
        return call(this, invocation);
      }
    };
  }
}
