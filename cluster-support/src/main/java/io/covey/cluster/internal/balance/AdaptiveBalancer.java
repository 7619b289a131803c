package io.covey.cluster.internal.balance;

import io.covey.cluster.internal.provider.Load;
import io.covey.cluster.internal.provider.ProviderList;
import io.covey.internal.concurrent.Clock;
import java.util.random.RandomGenerator;

/** {@code adaptive}: of two random providers, the lower peak latency times calls in flight. */
final class AdaptiveBalancer extends Balancer {
  /** A provider that has not answered yet gets one call at a time. */
  private static final double UNKNOWN_LATENCY_NANOS = 1e12;

  private static final int DRAWS_FOR_A_RIVAL = 8;

  @Override
  <T> Picker<T> newPicker(ProviderList<T> providers, String method) {
    var live = LiveWeights.of(providers, method);
    Clock clock = providers.environment().clock();
    RandomGenerator random = providers.environment().random();
    Load[] loads = providers.providers().stream().map(p -> p.load(method)).toArray(Load[]::new);
    return invocation -> {
      Weights weights = live.now();
      int first = weights.draw(random);
      int rival = first;
      for (int i = 0; i < DRAWS_FOR_A_RIVAL && rival == first; i++) {
        rival = weights.draw(random);
      }
      long now = clock.nanoTime();
      double firstCost = cost(loads[first], now);
      double rivalCost = cost(loads[rival], now);
      // A rival that is warming up wins only as often as its reduced weight allows.
      long odds = Math.min(weights.of(first), live.full(rival, weights));
      boolean rivalWins = rivalCost < firstCost && random.nextLong(odds) < weights.of(rival);
      return providers.get(rivalWins ? rival : first);
    };
  }

  private static double cost(Load load, long nowNanos) {
    double latency = load.peakNanos(nowNanos);
    int inFlight = load.inFlight();
    return latency == 0 ? inFlight * UNKNOWN_LATENCY_NANOS : latency * (inFlight + 1);
  }
}
