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
  private volatile Latency latency;

  /** The successes since the window began, and the peak average as of the last call's end. */
  private record Latency(long windowStart, long count, long sumNanos, double peak, long peakAt) {}

  Load(long nowNanos) {
    latency = new Latency(nowNanos, 0, 0, 0, nowNanos);
  }

  void started() {
    inFlight.incrementAndGet();
  }

  /** A failure counts as slow, or a provider that fails quickly would attract every call. */
  void ended(long nowNanos, long elapsedNanos, boolean succeeded, long timeoutNanos) {
    Latency old = latency;
    long sample = succeeded ? elapsedNanos : Math.max(elapsedNanos, timeoutNanos);
    double kept = decay(old, nowNanos);
    double peak = sample > old.peak() ? sample : old.peak() * kept + sample * (1 - kept);
    boolean sameWindow = nowNanos - old.windowStart() < WINDOW_NANOS;
    latency =
        new Latency(
            sameWindow ? old.windowStart() : nowNanos,
            (sameWindow ? old.count() : 0) + (succeeded ? 1 : 0),
            (sameWindow ? old.sumNanos() : 0) + (succeeded ? elapsedNanos : 0),
            peak,
            nowNanos);
    inFlight.decrementAndGet();
  }

  private static double decay(Latency latency, long nowNanos) {
    return Math.exp(-Math.max(0, nowNanos - latency.peakAt()) / DECAY_NANOS);
  }

  public int inFlight() {
    return inFlight.get();
  }

  /** The mean of the successful calls in the current 30 s window; 0 if there is none. */
  public long meanMillis(long nowNanos) {
    Latency now = latency;
    return now.count() == 0 || nowNanos - now.windowStart() >= WINDOW_NANOS
        ? 0
        : now.sumNanos() / now.count() / 1_000_000;
  }

  /** An average that jumps to any slower call and fades with time; 0 before the first call. */
  public double peakNanos(long nowNanos) {
    Latency now = latency;
    return now.peak() * decay(now, nowNanos);
  }

  /** The credit of smooth round robin. It lives here to outlast changes of the list. */
  public AtomicLong turns() {
    return turns;
  }
}
