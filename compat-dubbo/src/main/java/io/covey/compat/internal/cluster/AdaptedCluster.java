package io.covey.compat.internal.cluster;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.strategy.AsyncClusterInvoker;
import io.covey.compat.internal.call.BridgedInvocation;
import io.covey.compat.internal.call.Results;
import java.util.concurrent.CompletableFuture;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.cluster.Cluster;

/** One of Dubbo's strategies as Covey's. */
public record AdaptedCluster(Cluster cluster) implements io.covey.cluster.Cluster {
  @Override
  public <T> io.covey.rpc.Invoker<T> join(io.covey.cluster.Directory<T> directory) {
    var view = new DirectoryView<>(directory);
    Invoker<T> strategy =
        requireNonNull(
            cluster.join(view, true), () -> cluster.getClass().getName() + ".join returned null");
    return new AsyncClusterInvoker<>(directory) {
      @Override
      protected CompletableFuture<io.covey.rpc.Result> doInvokeAsync(io.covey.rpc.Invocation call) {
        return Results.toCaller(
            strategy.getClass(), () -> strategy.invoke(new BridgedInvocation(call, strategy)));
      }

      @Override
      public void destroy() {
        super.destroy();
        view.destroy();
        strategy.destroy();
      }
    };
  }
}
