package io.covey.cluster.internal.context;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.internal.concurrent.Clock;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Limits extra attempts, such as retries, to a share of the calls of the last ten seconds, so that
 * providers in trouble are not buried under them. Thread-safe; a call takes no lock but once a
 * second.
 */
public final class AttemptBudget {
  private static final int SECONDS = 10;
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  private final Clock clock;
  private final AtomicLong newCalls = new AtomicLong();

  // Each second has the slot of its number, modulo their count.
  @GuardedBy("this")
  private final long[] calls = new long[SECONDS];

  @GuardedBy("this")
  private final long[] extras = new long[SECONDS];

  private volatile long second;

  public AttemptBudget(Clock clock) {
    this.clock = clock;
    this.second = now();
  }

  public void countCall() {
    if (now() != second) {
      catchUp();
    }
    newCalls.incrementAndGet();
  }

  /** Takes one extra attempt out of the budget, if there is one left. */
  public synchronized boolean trySpend(int percent, int perSecond) {
    if (left(percent, perSecond) == 0) {
      return false;
    }
    extras[slot(second)]++;
    return true;
  }

  /** How many extra attempts it would allow now. */
  public synchronized long left(int percent, int perSecond) {
    catchUp();
    long allowed = Arrays.stream(calls).sum() * percent / 100 + (long) perSecond * SECONDS;
    return Math.max(0, allowed - Arrays.stream(extras).sum());
  }

  private synchronized void catchUp() {
    calls[slot(second)] += newCalls.getAndSet(0);
    long now = now();
    for (long passed = Math.max(second + 1, now - SECONDS); passed <= now; passed++) {
      calls[slot(passed)] = 0;
      extras[slot(passed)] = 0;
    }
    second = now;
  }

  private long now() {
    return Math.floorDiv(clock.nanoTime(), NANOS_PER_SECOND);
  }

  private static int slot(long second) {
    return Math.floorMod(second, SECONDS);
  }
}
