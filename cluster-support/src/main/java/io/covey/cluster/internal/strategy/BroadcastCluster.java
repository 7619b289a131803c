package io.covey.cluster.internal.strategy;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.CallFuture;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** {@code broadcast}: calls every provider in turn. If any fails or throws, so does the call. */
final class BroadcastCluster extends BuiltInCluster {
  @Override
  <T> CompletableFuture<Result> call(BuiltInInvoker<T> strategy, Invocation invocation) {
    var round = new Round<>(strategy, invocation);
    round.callNext();
    return round.outcome;
  }

  private static final class Round<T> implements Attempts.Listener {
    final CallFuture outcome;
    private final Attempts<T> attempts;
    private final MethodSettings settings;
    private final List<Invoker<T>> providers;
    private int called;
    private int failed;
    private boolean onlyBusinessExceptions = true;
    private @Nullable Result firstThrown;

    Round(BuiltInInvoker<T> strategy, Invocation invocation) {
      attempts = new Attempts<>(strategy, invocation);
      outcome = attempts.outcome;
      settings = strategy.settings(invocation);
      providers = strategy.list(invocation);
    }

    void callNext() {
      attempts.sendOnly(providers.get(called++), this);
    }

    @Override
    public void ended(@Nullable Result result, @Nullable RpcException failure) {
      Throwable thrown = result == null ? null : result.getException();
      if (thrown != null) {
        attempts.countLastAsFailed(thrown);
        firstThrown = firstThrown == null ? result : firstThrown;
      }
      onlyBusinessExceptions &= failure == null;
      failed += thrown != null || failure != null ? 1 : 0;
      int tolerated = providers.size() * settings.get(Settings.BROADCAST_FAIL_PERCENT) / 100;
      if (called < providers.size() && (failed == 0 || failed < tolerated) && !attempts.isOver()) {
        callNext();
      } else if (failed == 0) {
        outcome.settle(result, called < providers.size() ? new CancellationException() : null);
      } else {
        fail();
      }
    }

    private void fail() {
      String reason = failed + " of " + providers.size() + " providers failed";
      if (called < providers.size()) {
        reason += ", which reaches " + settings.explain(Settings.BROADCAST_FAIL_PERCENT);
      }
      RpcException story = attempts.giveUp(reason);
      if (onlyBusinessExceptions && firstThrown != null) {
        // The caller gets the exception that it knows, with the names of the providers beside it.
        requireNonNull(firstThrown.getException())
            .addSuppressed(new RpcException(RpcException.BIZ_EXCEPTION, story.getMessage()));
        outcome.succeed(firstThrown);
      } else {
        outcome.fail(story);
      }
    }
  }
}
