package io.covey.cluster.internal.limit;

/**
 * Tells overload from slowness. Late answers alone prove nothing: a method may be slow by nature,
 * and after a pause or a burst the queue is already shrinking. It is overload if most answers are
 * late, and the queue keeps growing. Where the queue has no room left to grow, a quarter is enough,
 * since an unfair lock lets many calls pass it in time. Not thread-safe.
 */
final class OverloadSigns {
  private static final int WINDOWS_PER_TIMEOUT = 8;
  private static final int FEWEST_ANSWERS = 4;
  private static final int STALE_TIMEOUTS = 5;

  private static final double GROWTH = 1.15;

  /** Where the present run of late windows began. */
  private final long sinceNanos;

  private final long graceUntil;
  private final long staleAfterNanos;

  private boolean mostlyLate;
  private long answersInAll;

  // The lowest figures of any window in the run, from which growth is measured.
  private double leastLateNanos = Double.MAX_VALUE;
  private int leastPending = Integer.MAX_VALUE;

  // Since the last window in which no call found all workers busy.
  private long notCrowdedAt;
  private int crowdedAnswers;
  private int crowdedLate;

  private long windowStart;
  private int answers;
  private int late;
  private double lateNanos;
  private boolean crowded;

  enum Verdict {
    UNDECIDED,
    /** Most answers are in time. */
    FINE,
    OVERLOAD
  }

  /** Begins with the first late answer, and draws no conclusion before the time given. */
  OverloadSigns(long graceUntil, long allowedNanos, long nowNanos) {
    staleAfterNanos = STALE_TIMEOUTS * allowedNanos;
    this.graceUntil = graceUntil;
    notCrowdedAt = nowNanos;
    sinceNanos = nowNanos;
    windowStart = nowNanos;
  }

  /** Notes that a call found all workers busy. */
  void crowded() {
    crowded = true;
  }

  /** Whether they are too old to say anything of the present. */
  boolean areStale(long nowNanos) {
    return nowNanos - windowStart > staleAfterNanos;
  }

  boolean areMostAnswersLate(long nowNanos) {
    return mostlyLate && !areStale(nowNanos);
  }

  /** Takes an answer, and the number of calls that are still to be answered. */
  Verdict answered(long elapsedNanos, long allowedNanos, int pending, long nowNanos) {
    answersInAll++;
    answers++;
    if (elapsedNanos > allowedNanos) {
      late++;
      lateNanos += (double) elapsedNanos;
    }
    if (answers < FEWEST_ANSWERS || nowNanos - windowStart < allowedNanos / WINDOWS_PER_TIMEOUT) {
      return Verdict.UNDECIDED;
    }
    mostlyLate = late * 2 > answers;
    boolean inGrace = nowNanos - graceUntil < 0;
    if (crowded && !inGrace) {
      crowdedAnswers += answers;
      crowdedLate += late;
    } else {
      notCrowdedAt = nowNanos;
      crowdedAnswers = 0;
      crowdedLate = 0;
    }
    if (nowNanos - notCrowdedAt > allowedNanos) {
      return crowdedLate * 4 > crowdedAnswers ? Verdict.OVERLOAD : Verdict.FINE;
    } else if (!mostlyLate && crowdedAnswers == 0) {
      return Verdict.FINE;
    } else if (mostlyLate && !inGrace && queueHasGrown(pending)) {
      return Verdict.OVERLOAD;
    }
    windowStart = nowNanos;
    answers = 0;
    late = 0;
    lateNanos = 0;
    crowded = false;
    return Verdict.UNDECIDED;
  }

  private boolean queueHasGrown(int pending) {
    double meanNanos = lateNanos / late;
    boolean slower = meanNanos > leastLateNanos * GROWTH;
    boolean longer = pending > leastPending * GROWTH + 2;
    leastLateNanos = Math.min(leastLateNanos, meanNanos);
    leastPending = Math.min(leastPending, pending);
    return slower && (longer || crowded);
  }

  /** While calls queue, this is all that the provider can do. */
  double answersPerNano(long nowNanos) {
    return (double) answersInAll / (double) Math.max(1, nowNanos - sinceNanos);
  }
}
