package io.covey.cluster.internal.strategy;

import io.covey.cluster.Cluster;
import io.covey.cluster.Directory;
import io.covey.cluster.internal.context.AttemptBudget;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.CallRecord;
import io.covey.internal.concurrent.Clock;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * {@code hedging}: failover that does not wait for a slow attempt to fail. Once a call has taken
 * longer than most recent ones, a second attempt goes to another provider, and the first result
 * wins.
 */
final class HedgingCluster implements Cluster {
  @Override
  public <T> Invoker<T> join(Directory<T> directory) {
    return new Hedging<>(directory);
  }

  private static final class Hedging<T> extends BuiltInInvoker<T> {
    /**
     * A generic caller can make up names without end. Beyond this many, they share their figures.
     */
    private static final int MAX_METHODS = 1024;

    private final Map<Object, Latencies> latencies = new ConcurrentHashMap<>();
    private final AttemptBudget hedges;

    Hedging(Directory<T> directory) {
      super(directory);
      hedges = new AttemptBudget(environment().clock());
    }

    @Override
    protected CompletableFuture<Result> doInvokeAsync(Invocation invocation) {
      MethodSettings settings = settings(invocation);
      var call = new RetryingCall<>(this, invocation);
      if (!settings.get(Settings.IDEMPOTENT)) {
        return call.start();
      }
      Clock clock = environment().clock();
      Latencies recent = latenciesOf(invocation);
      long start = clock.nanoTime();
      hedges.countCall();
      CallRecord.mayOverlap(invocation, CallRecord.Overlap.POSSIBLE);
      CompletableFuture<Result> outcome = call.start();

      Duration fixed = settings.get(Settings.HEDGE_DELAY);
      Duration delay = fixed.isZero() ? recent.usualLimit() : fixed;
      Runnable hedge =
          () -> call.hedge(() -> hedges.trySpend(settings.get(Settings.HEDGE_PERCENT), 0));
      Clock.Timer timer =
          delay == null ? () -> {} : clock.schedule(() -> invocation.resume(hedge), delay);
      // A hedged call counts as shorter than it would have been, but still as beyond the limit.
      return CallFuture.after(
          outcome,
          (result, failure) -> {
            timer.cancel();
            if (failure == null) {
              recent.add(clock.nanoTime() - start, settings.get(Settings.HEDGE_PERCENTILE));
            }
          });
    }

    private Latencies latenciesOf(Invocation invocation) {
      Object method =
          invocation.method().isGeneric() ? invocation.getMethodName() : invocation.method();
      boolean hasOwn = latencies.size() < MAX_METHODS || latencies.containsKey(method);
      return latencies.computeIfAbsent(hasOwn ? method : "", unused -> new Latencies());
    }
  }
}
