package io.covey.cluster.internal.strategy;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A percentile of one method's recent calls. Thread-safe, and takes no lock. */
final class Latencies {
  /** A call shorter than this is not worth a hedge: a timer is no more exact. */
  private static final double SHORTEST_NANOS = 1e6;

  /** Each bucket ends this much later than the one before; the last is beyond any timeout. */
  private static final double GROWTH = 1.15;

  private static final int BUCKETS = 100;
  private static final int CALLS_PER_UPDATE = 20;

  /** Past this many calls, all counts are halved, which is what makes them recent. */
  private static final int MEMORY = 1000;

  private final AtomicLongArray counts = new AtomicLongArray(BUCKETS);
  private final AtomicLong added = new AtomicLong();
  private volatile @Nullable Duration limit;

  /** The time within which that share of calls ends; null until there have been a few. */
  @Nullable Duration usualLimit() {
    return limit;
  }

  void add(long nanos, int percentile) {
    double bucket = Math.ceil(Math.log((double) nanos / SHORTEST_NANOS) / Math.log(GROWTH));
    counts.incrementAndGet((int) Math.max(0, Math.min(BUCKETS - 1, bucket)));
    if (added.incrementAndGet() % CALLS_PER_UPDATE == 0) {
      update(percentile);
    }
  }

  private void update(int percentile) {
    long total = IntStream.range(0, BUCKETS).mapToLong(counts::get).sum();
    int bucket = 0;
    for (long within = counts.get(0); within * 100 < total * percentile && bucket < BUCKETS - 1; ) {
      within += counts.get(++bucket);
    }
    limit = Duration.ofNanos((long) (SHORTEST_NANOS * Math.pow(GROWTH, bucket)));
    if (total > MEMORY) {
      IntStream.range(0, BUCKETS).forEach(i -> counts.updateAndGet(i, count -> count / 2));
    }
  }
}
