package io.covey.cluster.internal.balance;

import io.covey.cluster.internal.provider.Load;

/** {@code shortestresponse}: the shortest wait to expect, from recent calls and those in flight. */
final class ShortestResponseBalancer extends LowestScoreBalancer {
  @Override
  long score(Load load, long nowNanos) {
    return Math.max(1, load.meanMillis(nowNanos)) * (load.inFlight() + 1);
  }
}
