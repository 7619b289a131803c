package io.covey.cluster.strategy;

import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** {@code failover}: after a failure, tries again with a fresh list and an untried provider. */
final class FailoverCluster extends BuiltInCluster {
  @Override
  <T> CompletableFuture<Result> call(AsyncClusterInvoker<T> strategy, Invocation invocation) {
    return inTurn(strategy, invocation, Retries.of(invocation, strategy.settings(invocation)));
  }

  /** Makes one attempt after another until one succeeds or there is a reason to stop. */
  static <T> CompletableFuture<Result> inTurn(
      AsyncClusterInvoker<T> strategy, Invocation invocation, Retries retries) {
    var call = new Call<>(new Attempts<>(strategy, invocation), retries);
    call.attempts.send(call.attempts.choose(), call);
    return call.outcome;
  }

  private static final class Call<T> implements Attempts.Listener {
    final CompletableFuture<Result> outcome = new CompletableFuture<>();
    final Attempts<T> attempts;
    private final Retries retries;
    private int retried;

    Call(Attempts<T> attempts, Retries retries) {
      this.attempts = attempts;
      this.retries = retries;
    }

    @Override
    public void ended(@Nullable Result result, @Nullable RpcException failure) {
      if (failure == null) {
        outcome.complete(result);
        return;
      }
      String objection = attempts.whyNotRepeat(failure);
      if (objection != null) {
        giveUp(objection);
      } else if (retried++ >= retries.count()) {
        giveUp(retries.limit().get() + " allows no more attempts");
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
