package io.covey.cluster.internal.provider;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * How busy and how quick one method of one provider is, as this consumer sees it. Takes no lock:
 * when two calls end at once the averages may miss one, but the count in flight is exact.
 */
public final class Load {
  private static final long WINDOW_NANOS = Duration.ofSeconds(30).toNanos();
  private static final double DECAY_NANOS = (double) Duration.ofSeconds(10).toNanos();

  private final AtomicInteger inFlight = new AtomicInteger();
  private final AtomicLong turns = new AtomicLong();
  private final Recent recent = new Recent();
  private volatile Totals totals = Totals.NONE;
  private volatile Window window;
  private volatile int turnsWeight;

  /**
   * All attempts so far that say something about the provider.
   *
   * @param peakNanos the peak average as of the last one's end, which was at {@code peakAt}
   */
  record Totals(
      long calls, long failures, long nanos, long chargedNanos, double peakNanos, long peakAt) {
    static final Totals NONE = new Totals(0, 0, 0, 0, 0, 0);

    double kept(long nowNanos) {
      return Math.exp(-Math.max(0, nowNanos - peakAt) / DECAY_NANOS);
    }
  }

  private record Window(long startNanos, Totals before) {}

  Load(long nowNanos) {
    window = new Window(nowNanos, Totals.NONE);
  }

  /** Counts a call in, unless the limit, if it is not 0, has been reached. */
  boolean tryStart(int limit) {
    if (inFlight.incrementAndGet() > limit && limit > 0) {
      inFlight.decrementAndGet();
      return false;
    }
    return true;
  }

  void ended(Ejector.Verdict verdict, long elapsedNanos, long timeoutNanos, long nowNanos) {
    if (verdict != Ejector.Verdict.UNKNOWN) {
      Totals old = totals;
      if (nowNanos - window.startNanos() >= WINDOW_NANOS) {
        window = new Window(nowNanos, old);
      }
      boolean well = verdict == Ejector.Verdict.WELL;
      // A failure counts as slow, or a provider that fails quickly would attract every call.
      double sample = (double) (well ? elapsedNanos : Math.max(elapsedNanos, timeoutNanos));
      double kept = sample > old.peakNanos() ? 0 : old.kept(nowNanos);
      totals =
          new Totals(
              old.calls() + 1,
              old.failures() + (well ? 0 : 1),
              old.nanos() + elapsedNanos,
              old.chargedNanos() + (long) sample,
              old.peakNanos() * kept + sample * (1 - kept),
              nowNanos);
    }
    inFlight.decrementAndGet();
  }

  Totals totals() {
    return totals;
  }

  Recent recent() {
    return recent;
  }

  public int inFlight() {
    return inFlight.get();
  }

  /** The mean of the current 30 s window, with failures as slow calls; 0 if it has none. */
  public long meanMillis(long nowNanos) {
    Window current = window;
    Totals now = totals;
    long count = now.calls() - current.before().calls();
    return count <= 0 || nowNanos - current.startNanos() >= WINDOW_NANOS
        ? 0
        : Math.max(0, now.chargedNanos() - current.before().chargedNanos()) / count / 1_000_000;
  }

  /** An average that jumps to any slower call and fades with time; 0 before the first call. */
  public double peakNanos(long nowNanos) {
    Totals now = totals;
    return now.peakNanos() * now.kept(nowNanos);
  }

  /**
   * The credit of smooth round robin. It lives here to outlast changes of the list, but not of the
   * weight.
   */
  public AtomicLong turns(int weight) {
    if (weight != turnsWeight) {
      turnsWeight = weight;
      turns.set(0);
    }
    return turns;
  }
}
