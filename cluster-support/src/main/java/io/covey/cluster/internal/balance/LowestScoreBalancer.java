package io.covey.cluster.internal.balance;

import io.covey.cluster.internal.provider.Load;
import io.covey.cluster.internal.provider.ProviderList;
import io.covey.internal.concurrent.Environment;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Picks the provider with the lowest score, and among equals by weight. A provider that is warming
 * up is also idle, so its lower score wins only as often as its reduced weight allows.
 */
abstract class LowestScoreBalancer extends Balancer {
  abstract long score(Load load, long nowNanos);

  @Override
  final <T> Picker<T> newPicker(ProviderList<T> providers, String method) {
    var live = LiveWeights.of(providers, method);
    Environment environment = providers.environment();
    List<Load> loads = providers.providers().stream().map(p -> p.load(method)).toList();
    return invocation -> {
      long now = environment.clock().nanoTime();
      long[] scores = new long[loads.size()];
      Arrays.setAll(scores, i -> score(loads.get(i), now));
      return providers.get(pick(scores, live, environment.random()));
    };
  }

  private static int pick(long[] scores, LiveWeights live, RandomGenerator random) {
    Weights weights = live.now();
    long passedOver = -1;
    while (true) {
      long lowest = Long.MAX_VALUE;
      for (int i = 0; i < scores.length; i++) {
        if (weights.of(i) > 0 && scores[i] > passedOver) {
          lowest = Math.min(lowest, scores[i]);
        }
      }
      long tied = 0;
      long tiedWhenWarm = 0;
      long heaviestRival = 0;
      for (int i = 0; i < scores.length; i++) {
        if (scores[i] == lowest) {
          tied += weights.of(i);
          tiedWhenWarm += live.full(i, weights);
        } else if (scores[i] > lowest) {
          heaviestRival = Math.max(heaviestRival, weights.of(i));
        }
      }
      long draw = random.nextLong(Math.max(tied, Math.min(tiedWhenWarm, heaviestRival)));
      for (int i = 0; i < scores.length; i++) {
        draw -= scores[i] == lowest ? weights.of(i) : 0;
        if (draw < 0) {
          return i;
        }
      }
      passedOver = lowest;
    }
  }
}
