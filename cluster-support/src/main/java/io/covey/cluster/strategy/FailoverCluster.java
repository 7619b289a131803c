package io.covey.cluster.strategy;

import io.covey.cluster.Cluster;
import io.covey.cluster.Directory;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** {@code failover}: after a failure, tries again with a fresh list and an untried provider. */
final class FailoverCluster implements Cluster {
  @Override
  public <T> Invoker<T> join(Directory<T> directory) {
    return new AsyncClusterInvoker<>(directory) {
      @Override
      protected CompletableFuture<Result> doInvokeAsync(Invocation invocation) {
        return new Call<>(this, invocation).start();
      }
    };
  }

  private static final class Call<T> implements Attempts.Listener {
    private final CompletableFuture<Result> outcome = new CompletableFuture<>();
    private final Attempts<T> attempts;
    private final MethodSettings settings;
    private int retriesLeft;

    Call(AsyncClusterInvoker<T> strategy, Invocation invocation) {
      attempts = new Attempts<>(strategy, invocation);
      settings = strategy.settings(invocation);
      retriesLeft = settings.get(Settings.RETRIES);
    }

    CompletableFuture<Result> start() {
      attempts.send(attempts.choose(), this);
      return outcome;
    }

    @Override
    public void ended(@Nullable Result result, @Nullable RpcException failure) {
      if (failure == null) {
        outcome.complete(result);
      } else if (failure.getKind() == FailureKind.FUTILE) {
        giveUp("another attempt would fail the same way");
      } else if (retriesLeft-- <= 0) {
        giveUp(settings.explain(Settings.RETRIES) + " allows no more attempts");
      } else if (!outcome.isDone()) {
        retry();
      }
    }

    private void retry() {
      try {
        attempts.send(attempts.choose(), this);
      } catch (RpcException nobody) {
        giveUp("there is nobody to retry on (" + nobody.getMessage() + ")");
      }
    }

    private void giveUp(String reason) {
      outcome.completeExceptionally(attempts.giveUp(reason));
    }
  }
}
