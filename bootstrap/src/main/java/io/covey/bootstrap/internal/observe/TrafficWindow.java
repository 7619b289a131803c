package io.covey.bootstrap.internal.observe;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/** The calls that ended in the last 10 to 15 seconds, and how long they took. Thread-safe. */
public final class TrafficWindow {
  private static final long SLOT_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final int SLOTS = 3;

  /** Times are counted in steps of 9%, from a microsecond to over two minutes. */
  private static final int STEPS_PER_DOUBLING = 8;

  private static final int STEPS = 27 * STEPS_PER_DOUBLING + 1;

  /**
   * What the window holds.
   *
   * @param failed the calls that got no answer
   * @param threw the calls whose answer was an exception
   */
  public record Figures(
      long calls, double perSecond, long failed, long threw, double p50Millis, double p99Millis) {
    static final Figures NONE = new Figures(0, 0, 0, 0, 0, 0);
  }

  private static final class Slot {
    final int[] byTime = new int[STEPS];
    int failed;
    int threw;
  }

  private final long startNanos;

  /** Each has the place of its number, modulo their count. */
  @GuardedBy("this")
  private final Slot[] slots = {new Slot(), new Slot(), new Slot()};

  @GuardedBy("this")
  private long newest;

  TrafficWindow(long nowNanos) {
    this.startNanos = nowNanos;
  }

  void add(Outcome outcome, long tookNanos, long nowNanos) {
    double doublings = Math.log(Math.max(1, tookNanos / 1000.0)) / Math.log(2);
    int step = (int) Math.min(STEPS - 1, Math.round(doublings * STEPS_PER_DOUBLING));
    synchronized (this) {
      advance(nowNanos);
      Slot slot = slots[(int) (newest % SLOTS)];
      slot.byTime[step]++;
      slot.threw += outcome == Outcome.EXCEPTION ? 1 : 0;
      slot.failed += outcome.isFailure() ? 1 : 0;
    }
  }

  @GuardedBy("this")
  private void advance(long nowNanos) {
    long now = (nowNanos - startNanos) / SLOT_NANOS;
    for (long passed = Math.max(newest + 1, now - SLOTS); passed <= now; passed++) {
      slots[(int) (passed % SLOTS)] = new Slot();
    }
    newest = Math.max(newest, now);
  }

  synchronized Figures figures(long nowNanos) {
    advance(nowNanos);
    long[] byTime = new long[STEPS];
    long failed = 0;
    long threw = 0;
    for (Slot slot : slots) {
      Arrays.setAll(byTime, step -> byTime[step] + slot.byTime[step]);
      failed += slot.failed;
      threw += slot.threw;
    }
    long calls = Arrays.stream(byTime).sum();
    if (calls == 0) {
      return Figures.NONE;
    }
    long spanNanos = nowNanos - startNanos - Math.max(0, newest - (SLOTS - 1)) * SLOT_NANOS;
    double perSecond = (double) calls / Math.max(1, (double) spanNanos / 1e9);
    return new Figures(
        calls,
        perSecond,
        failed,
        threw,
        millisOf(byTime, 0.5 * (double) calls),
        millisOf(byTime, 0.99 * (double) calls));
  }

  /** The time within which this many calls ended. */
  private static double millisOf(long[] byTime, double calls) {
    int step = 0;
    for (long seen = byTime[0]; (double) seen < calls; seen += byTime[step]) {
      step++;
    }
    return Math.pow(2, (double) step / STEPS_PER_DOUBLING) / 1000;
  }
}
