package io.covey.cluster.strategy;

import io.covey.cluster.Cluster;
import io.covey.cluster.Directory;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.concurrent.CompletableFuture;

/** {@code failfast}: one attempt, whose failure is the call's. */
final class FailfastCluster implements Cluster {
  @Override
  public <T> Invoker<T> join(Directory<T> directory) {
    return new AsyncClusterInvoker<>(directory) {
      @Override
      protected CompletableFuture<Result> doInvokeAsync(Invocation invocation) {
        var attempts = new Attempts<>(this, invocation);
        return attempts.once(attempts.choose());
      }
    };
  }
}
