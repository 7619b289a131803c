package io.covey.cluster.internal.strategy;

import io.covey.cluster.Cluster;
import io.covey.cluster.Directory;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.Futures;
import io.covey.internal.log.StormLog;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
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
        var outcome = new CallFuture();
        outcome.waitFor(
            Futures.guard(new Attempts<>(this, invocation)::once),
            (result, failure) -> {
              if (failure == null || invocation.isAbandoned()) {
                outcome.settle(result, failure);
              } else {
                ignored.warn(() -> "Ignoring a failure: " + FailureStory.oneLine(failure));
                outcome.succeed(Result.empty());
              }
            });
        return outcome;
      }

      @Override
      public List<Invoker<T>> candidates(
          Invocation invocation, @Nullable Predicate<Invoker<T>> test) {
        return candidatesAnywhere(invocation, test);
      }

      @Override
      public void destroy() {
        super.destroy();
        ignored.flush();
      }
    };
  }
}
