package io.covey.cluster.internal.balance;

import io.covey.cluster.internal.provider.Load;

/** {@code leastactive}: the fewest calls in flight from this consumer. */
final class LeastActiveBalancer extends LowestScoreBalancer {
  @Override
  long score(Load load, long nowNanos) {
    return load.inFlight();
  }
}
