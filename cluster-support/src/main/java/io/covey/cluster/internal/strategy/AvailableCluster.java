package io.covey.cluster.internal.strategy;

import io.covey.cluster.Cluster;
import io.covey.cluster.Directory;
import io.covey.cluster.internal.provider.Provider;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** {@code available}: one attempt on the first provider, in address order, that is connected. */
final class AvailableCluster implements Cluster {

  @Override
  public <T> Invoker<T> join(Directory<T> directory) {
    return new BuiltInInvoker<>(directory) {
      @Override
      protected CompletableFuture<Result> doInvokeAsync(Invocation invocation) {
        return new Attempts<>(this, invocation).once();
      }

      @Override
      public Invoker<T> select(
          Invocation invocation, List<Invoker<T>> candidates, Collection<Invoker<T>> tried) {
        return candidates.stream()
            .filter(
                p -> p.isAvailable() && !Provider.isEjected(p) && !Provider.refuses(p, invocation))
            .findFirst()
            .or(() -> candidates.stream().filter(Invoker::isAvailable).findFirst())
            .orElseThrow(
                () ->
                    new RpcException(
                        RpcException.UNKNOWN_EXCEPTION,
                        FailureKind.NOT_SENT,
                        "Call to "
                            + invocation
                            + " failed: none of "
                            + candidates
                            + " is available",
                        null));
      }
    };
  }
}
