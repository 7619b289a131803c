package io.covey.cluster.internal.provider;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.time.Duration;
import java.util.BitSet;

/** Which hash keys have been seen of late, as far as a few thousand bits can tell. Thread-safe. */
final class RecentKeys {
  /** A prime, so that every bit of a hash counts. */
  private static final int BITS = 4093;

  private static final long MEMORY_NANOS = Duration.ofSeconds(5).toNanos();

  @GuardedBy("this")
  private final BitSet seen = new BitSet(BITS);

  @GuardedBy("this")
  private long sinceNanos;

  /** Returns whether the key is new. */
  synchronized boolean add(String key, long nowNanos) {
    if (seen.isEmpty() || nowNanos - sinceNanos > MEMORY_NANOS) {
      seen.clear();
      sinceNanos = nowNanos;
    }
    int bit = Math.floorMod(key.hashCode(), BITS);
    boolean known = seen.get(bit);
    seen.set(bit);
    return !known;
  }
}
