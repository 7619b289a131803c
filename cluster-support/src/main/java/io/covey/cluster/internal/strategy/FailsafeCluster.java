package io.covey.cluster.internal.strategy;

import io.covey.cluster.Cluster;
import io.covey.cluster.Directory;
import io.covey.internal.call.Futures;
import io.covey.internal.log.StormLog;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** {@code failsafe}: one attempt. A failure is logged, and the caller gets an empty result. */
final class FailsafeCluster implements Cluster {
  private static final Logger log = LoggerFactory.getLogger(FailsafeCluster.class);

  @Override
  public <T> Invoker<T> join(Directory<T> directory) {
    return new BuiltInInvoker<>(directory) {
      private final StormLog ignored = new StormLog(log, environment().clock());

      @Override
      protected CompletableFuture<Result> doInvokeAsync(Invocation invocation) {
        return Futures.guard(new Attempts<>(this, invocation)::once)
            .exceptionally(
                failure -> {
                  ignored.warn(() -> "Ignoring a failure: " + Attempts.oneLine(failure));
                  return Result.empty();
                });
      }

      @Override
      public void destroy() {
        super.destroy();
        ignored.flush();
      }
    };
  }
}
