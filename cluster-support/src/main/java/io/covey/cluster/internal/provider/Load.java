package io.covey.cluster.internal.provider;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.cluster.internal.limit.AdaptiveLimit;
import io.covey.cluster.internal.limit.OwnLatency;
import io.covey.internal.call.LateReplies;
import io.covey.internal.text.Text;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * How busy and how quick one method of one provider is, as this consumer sees it. Takes no lock:
 * when two calls end at once the averages may miss one, but the count in flight is exact.
 *
 * <p>What a call touches is in this one object, since in a large fleet each further object is a
 * cache miss. The figures are published by the change of the count that follows them.
 */
public final class Load implements LateReplies {
  private static final long WINDOW_NANOS = Duration.ofSeconds(30).toNanos();
  private static final double DECAY_NANOS = (double) Duration.ofSeconds(10).toNanos();
  private static final AtomicIntegerFieldUpdater<Load> IN_FLIGHT =
      AtomicIntegerFieldUpdater.newUpdater(Load.class, "inFlight");

  private static final AtomicIntegerFieldUpdater<Load> OVERDUE =
      AtomicIntegerFieldUpdater.newUpdater(Load.class, "overdue");

  private final Provider<?> provider;
  private final String method;
  private volatile int inFlight;
  private long calls;
  private long failures;
  private long nanos;
  private long compared;
  private long thrown;
  private double peakNanos;
  private long peakAt;
  private long answeredAt;
  private long windowStart;
  private long windowCalls;
  private long windowNanos;

  private final AtomicLong turns = new AtomicLong();
  private volatile int turnsWeight;
  private final RecentLoad recent = new RecentLoad();
  private final OwnLatency ownLatency = new OwnLatency();

  /** Null until an attempt has to wait. */
  private volatile @Nullable SlotQueue slotQueue;

  /** Null until an attempt times out. */
  private volatile @Nullable AdaptiveLimit limit;

  /** Attempts that have timed out, but that the provider still has. */
  private volatile int overdue;

  /** Null unless arguments are hashed. */
  @GuardedBy("this")
  private @Nullable RecentKeys keys;

  /**
   * All attempts so far that say something about the provider.
   *
   * @param compared the answers that are a {@linkplain Throws#isFairSample fair sample}
   * @param thrown those of them that were undeclared exceptions
   */
  record Totals(long calls, long failures, long nanos, long compared, long thrown) {
    static final Totals NONE = new Totals(0, 0, 0, 0, 0);
  }

  Load(Provider<?> provider, String method) {
    this.provider = provider;
    this.method = method;
    windowStart = provider.environment().clock().nanoTime();
    answeredAt = windowStart;
  }

  /** Null if the provider has never been late. */
  @Nullable AdaptiveLimit limit() {
    return limit;
  }

  @Override
  public synchronized void overdue() {
    if (limit == null) {
      String subject =
          Text.printable(method + " of " + provider.ownUrl().getServiceKey()) + " at " + provider;
      limit =
          new AdaptiveLimit(
              subject,
              () -> inFlight + overdue,
              () -> provider.settings(method),
              ownLatency,
              answeredAt);
    }
    provider.everLate = true;
    OVERDUE.incrementAndGet(this);
  }

  @Override
  public void came(long elapsedNanos, long timeoutNanos) {
    lost();
    requireNonNull(limit)
        .answered(elapsedNanos, timeoutNanos, provider.environment().clock().nanoTime());
  }

  @Override
  public void lost() {
    OVERDUE.decrementAndGet(this);
  }

  synchronized RecentKeys keys() {
    if (keys == null) {
      keys = new RecentKeys();
    }
    return keys;
  }

  void countAnswer(boolean undeclaredException) {
    compared++;
    thrown += undeclaredException ? 1 : 0;
  }

  /** Counts a call in, unless the limit, if it is not 0, has been reached. */
  boolean tryStart(int limit) {
    int now;
    do {
      now = inFlight;
      if (limit > 0 && now >= limit) {
        return false;
      }
    } while (!IN_FLIGHT.compareAndSet(this, now, now + 1));
    return true;
  }

  /** Counts a call out, and gives its slot to one that waits. */
  void release() {
    IN_FLIGHT.decrementAndGet(this);
    SlotQueue waiting = slotQueue;
    if (waiting != null) {
      waiting.grantFreeSlots();
    }
  }

  synchronized SlotQueue slotQueue() {
    if (slotQueue == null) {
      slotQueue = new SlotQueue(this);
    }
    return slotQueue;
  }

  void ended(Ejector.Verdict verdict, long elapsedNanos, long timeoutNanos, long nowNanos) {
    if (verdict != Ejector.Verdict.UNKNOWN) {
      boolean well = verdict.isAnswer();
      calls++;
      failures += well ? 0 : 1;
      nanos += elapsedNanos;

      // A failure counts as slow, or a provider that fails quickly would attract every call.
      long sample = well ? elapsedNanos : Math.max(elapsedNanos, timeoutNanos);
      double kept = (double) sample > peakNanos ? 0 : kept(nowNanos);
      peakNanos = peakNanos * kept + (double) sample * (1 - kept);
      peakAt = nowNanos;
      if (well) {
        answeredAt = nowNanos;
        ownLatency.answered(elapsedNanos);
      }
      if (nowNanos - windowStart >= WINDOW_NANOS) {
        windowStart = nowNanos;
        windowCalls = 0;
        windowNanos = 0;
      }
      windowCalls++;
      windowNanos += sample;
    }
    release();
  }

  private double kept(long nowNanos) {
    return Math.exp(-Math.max(0, nowNanos - peakAt) / DECAY_NANOS);
  }

  Totals totals() {
    return new Totals(calls, failures, nanos, compared, thrown);
  }

  RecentLoad recent() {
    return recent;
  }

  public int inFlight() {
    return inFlight;
  }

  /** The mean of the current 30 s window, with failures as slow calls; 0 if it has none. */
  public long meanMillis(long nowNanos) {
    long count = windowCalls;
    return count == 0 || nowNanos - windowStart >= WINDOW_NANOS
        ? 0
        : windowNanos / count / 1_000_000;
  }

  /** An average that jumps to any slower call and fades with time; 0 before the first call. */
  public double peakNanos(long nowNanos) {
    return peakNanos * kept(nowNanos);
  }

  /** The credit of smooth round robin. It outlasts changes of the list, but not of the weight. */
  public AtomicLong turns(int weight) {
    if (weight != turnsWeight) {
      turnsWeight = weight;
      turns.set(0);
    }
    return turns;
  }
}
