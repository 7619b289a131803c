package io.covey.cluster.internal.provider;

import java.time.Duration;

/**
 * What a {@link Load} has done of late, with older calls fading out. Only the ejector uses it,
 * under its own lock.
 */
final class RecentLoad {
  private static final double FADE_NANOS = (double) Duration.ofSeconds(10).toNanos();

  private Load.Totals seen = Load.Totals.NONE;
  private double calls;
  private double failures;
  private double nanos;
  private double compared;
  private double thrown;
  private double latestThrownShare;
  private int unanswered;
  private long silentNanos;

  void update(Load load, long sinceLastNanos) {
    Load.Totals now = load.totals();
    double kept = Math.exp(-sinceLastNanos / FADE_NANOS);
    calls = calls * kept + (double) (now.calls() - seen.calls());
    failures = failures * kept + (double) (now.failures() - seen.failures());
    nanos = nanos * kept + (double) (now.nanos() - seen.nanos());
    long newlyCompared = now.compared() - seen.compared();
    double newlyThrown = (double) (now.thrown() - seen.thrown());
    compared = compared * kept + (double) newlyCompared;
    thrown = thrown * kept + newlyThrown;
    latestThrownShare =
        newlyCompared == 0 ? latestThrownShare : newlyThrown / (double) newlyCompared;
    silentNanos = unanswered > 0 && now.calls() == seen.calls() ? silentNanos + sinceLastNanos : 0;
    unanswered = load.inFlight();
    seen = now;
  }

  void forget(Load load) {
    seen = load.totals();
    calls = 0;
    failures = 0;
    nanos = 0;
    compared = 0;
    thrown = 0;
    latestThrownShare = 0;
    unanswered = 0;
    silentNanos = 0;
  }

  void excuseFailures() {
    failures = 0;
  }

  double calls() {
    return calls;
  }

  double failingPercent() {
    return 100 * failures / calls;
  }

  double meanNanos() {
    return nanos / calls;
  }

  /** The answers on which the two shares below rest. */
  double compared() {
    return compared;
  }

  double thrownShare() {
    return thrown / compared;
  }

  /** Of the latest answers alone. */
  double latestThrownShare() {
    return latestThrownShare;
  }

  int unanswered() {
    return unanswered;
  }

  /** For how long calls have been pending without any of them ending. */
  long silentNanos() {
    return silentNanos;
  }
}
