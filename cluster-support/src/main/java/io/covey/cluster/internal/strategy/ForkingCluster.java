package io.covey.cluster.internal.strategy;

import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.CallFuture;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** {@code forking}: calls several providers side by side; the first result wins. */
final class ForkingCluster extends BuiltInCluster {
  @Override
  <T> CompletableFuture<Result> call(BuiltInInvoker<T> strategy, Invocation invocation) {
    MethodSettings settings = strategy.settings(invocation);
    List<Invoker<T>> providers = strategy.list(invocation);
    int configured = settings.get(Settings.FORKS);
    int forks = configured <= 0 ? providers.size() : Math.min(configured, providers.size());
    if (!settings.get(Settings.IDEMPOTENT)) {
      // Side by side it would run twice, so each fork waits until the last provably did not run.
      var inTurn = new Retries(forks - 1, () -> settings.explain(Settings.FORKS));
      return new RetryingCall<>(strategy, invocation, inTurn).start();
    }

    List<Invoker<T>> targets = choose(strategy, invocation, providers, forks);
    var attempts = new Attempts<>(strategy, invocation);
    CallFuture outcome = attempts.outcome;
    var running = new AtomicInteger(targets.size());
    attempts.sendAll(
        targets,
        (result, failure) -> {
          if (failure == null) {
            outcome.settle(result, null);
          } else if (running.decrementAndGet() == 0) {
            outcome.fail(attempts.giveUp("every fork failed"));
          }
        });
    return outcome;
  }

  /** Distinct providers that are up; fewer if there are not enough, but at least one. */
  private static <T> List<Invoker<T>> choose(
      BuiltInInvoker<T> strategy, Invocation invocation, List<Invoker<T>> all, int forks) {
    var targets = new ArrayList<Invoker<T>>();
    if (forks == all.size()) {
      all.stream().filter(Invoker::isAvailable).forEach(targets::add);
    }
    while (targets.size() < forks) {
      Invoker<T> next =
          targets.isEmpty()
              ? strategy.select(invocation, all, targets)
              : strategy.selectAnother(invocation, all, targets);
      if (targets.contains(next)
          || (!targets.isEmpty() && (!next.isAvailable() || Provider.isEjected(next)))) {
        break;
      }
      targets.add(next);
    }
    return targets;
  }
}
