package io.covey.cluster.strategy;

import io.covey.cluster.Cluster;
import io.covey.cluster.Directory;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.concurrent.CompletableFuture;

/**
 * {@code failback}: one attempt. After a failure the caller gets an empty result at once, and the
 * call is retried in the background.
 */
final class FailbackCluster implements Cluster {
  @Override
  public <T> Invoker<T> join(Directory<T> directory) {
    return new AsyncClusterInvoker<>(directory) {
      private final FailbackQueue<T> queue = new FailbackQueue<>(this);

      @Override
      protected CompletableFuture<Result> doInvokeAsync(Invocation invocation) {
        return queue.call(invocation);
      }

      @Override
      public void destroy() {
        super.destroy();
        queue.close();
      }
    };
  }
}
