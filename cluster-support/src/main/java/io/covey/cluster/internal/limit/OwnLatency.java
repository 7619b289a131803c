package io.covey.cluster.internal.limit;

/**
 * How long a method takes with no queue: the lowest mean of any short series of its answers. Takes
 * no lock: when two calls end at once, a series may miss one.
 */
public final class OwnLatency {
  private static final int SERIES = 16;

  private int answers;
  private long sumNanos;
  private long lowestNanos;

  public void answered(long elapsedNanos) {
    long sum = sumNanos + elapsedNanos;
    int count = answers + 1;
    if (count >= SERIES) {
      lowestNanos = lowestNanos == 0 ? sum / count : Math.min(lowestNanos, sum / count);
      sum = 0;
      count = 0;
    }
    sumNanos = sum;
    answers = count;
  }

  /** 0 if it is not known yet. */
  long nanos() {
    return lowestNanos;
  }
}
