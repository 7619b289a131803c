package io.covey.cluster.internal.limit;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.text.Text;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How many calls of one method may be pending with one provider. There is no limit until {@link
 * OverloadSigns} show that work is being wasted. Then a {@link LimitSearch} sets one, which is
 * lifted as soon as calls no longer reach it. Thread-safe; takes no lock while answers are in time.
 */
public final class AdaptiveLimit {
  private static final Logger log = LoggerFactory.getLogger(AdaptiveLimit.class);
  private static final long CALM_NANOS = Duration.ofSeconds(2).toNanos();

  private final String subject;
  private final IntSupplier pending;
  private final Pauses pauses;
  private final OwnLatency ownLatency;
  private final Supplier<MethodSettings> settings;

  // At most one of the two is there. They are changed and used under the lock.
  private volatile @Nullable OverloadSigns signs;
  private volatile @Nullable LimitSearch search;

  @GuardedBy("this")
  private long calmNanos;

  @GuardedBy("this")
  private long reachedNanos;

  @GuardedBy("this")
  private long admittedNanos;

  @GuardedBy("this")
  private int lastLimit;

  /**
   * A limit that is not yet in force.
   *
   * @param subject names the method and the provider in the log
   * @param pending the calls that have not been answered, whether or not their callers still wait
   * @param ownLatency which the caller keeps up to date
   * @param answeredNanos when the last answer came
   */
  public AdaptiveLimit(
      String subject,
      IntSupplier pending,
      Supplier<MethodSettings> settings,
      OwnLatency ownLatency,
      long answeredNanos) {
    this.ownLatency = ownLatency;
    this.pauses = new Pauses(answeredNanos);
    this.subject = subject;
    this.pending = pending;
    this.settings = settings;
  }

  /** Whether a call would be admitted now, if its caller waits this long. */
  public boolean hasRoom(long allowedNanos, long nowNanos) {
    return search == null || ask(allowedNanos, nowNanos, false);
  }

  /** Like {@link #hasRoom}, for a call that goes ahead if there is. */
  public boolean admit(long allowedNanos, long nowNanos) {
    return search == null || ask(allowedNanos, nowNanos, true);
  }

  private synchronized boolean ask(long allowedNanos, long nowNanos, boolean goesAhead) {
    LimitSearch current = searchUnlessCalm(nowNanos);
    if (current == null) {
      return true;
    }
    int others = pending.getAsInt();
    lastLimit =
        Math.max(current.limit(allowedNanos), settings.get().get(Settings.ADAPTIVE_LIMIT_MIN));
    current.asked(others, allowedNanos);
    if (others >= lastLimit) {
      reachedNanos = nowNanos;
      // The pending calls may hang for good, so one is let through now and then to find out.
      if (nowNanos - admittedNanos < allowedNanos) {
        return false;
      } else if (goesAhead) {
        current.admittedBeyond();
      }
    }
    admittedNanos = goesAhead ? nowNanos : admittedNanos;
    return true;
  }

  @GuardedBy("this")
  private @Nullable LimitSearch searchUnlessCalm(long nowNanos) {
    if (search != null && nowNanos - reachedNanos > calmNanos) {
      search = null;
      log.info("{} is no longer limited", subject);
    }
    return search;
  }

  /** Notes an answer, which took this long for a caller that waits that long. */
  public void answered(long elapsedNanos, long allowedNanos, long nowNanos) {
    pauses.answered(elapsedNanos, allowedNanos, nowNanos);
    if (elapsedNanos > allowedNanos || signs != null || search != null) {
      learn(elapsedNanos, allowedNanos, nowNanos);
    }
  }

  private synchronized void learn(long elapsedNanos, long allowedNanos, long nowNanos) {
    LimitSearch current = search;
    if (current != null) {
      current.answered(elapsedNanos, allowedNanos, nowNanos);
      reachedNanos = current.isCutting() ? nowNanos : reachedNanos;
      return;
    }
    OverloadSigns seen = signs;
    if (seen == null || seen.areStale(nowNanos)) {
      seen = new OverloadSigns(pauses.graceUntil(nowNanos - elapsedNanos), allowedNanos, nowNanos);
    }
    OverloadSigns.Verdict verdict =
        seen.answered(elapsedNanos, allowedNanos, pending.getAsInt(), nowNanos);
    signs = verdict == OverloadSigns.Verdict.UNDECIDED ? seen : null;
    if (verdict == OverloadSigns.Verdict.OVERLOAD) {
      double queueShare = settings.get().get(Settings.ADAPTIVE_LIMIT_PERCENT) / 100.0;
      double knownShare = (double) ownLatency.nanos() / (double) allowedNanos;
      current = new LimitSearch(seen.answersPerNano(nowNanos), knownShare, queueShare, nowNanos);
      lastLimit = current.limit(allowedNanos);
      reachedNanos = nowNanos;
      admittedNanos = nowNanos;
      calmNanos = Math.max(CALM_NANOS, allowedNanos);
      search = current;
      log.warn(
          "{} is overloaded, and answers too late; refusing calls beyond {} at a time",
          subject,
          lastLimit);
    }
  }

  /** Notes that a call found all of the provider's workers busy. */
  public void crowded() {
    OverloadSigns seen = signs;
    if (seen != null) {
      synchronized (this) {
        seen.crowded();
      }
    }
  }

  /** Whether the limit is in force, or most answers are late. */
  public synchronized boolean isStrained(long nowNanos) {
    OverloadSigns seen = signs;
    return searchUnlessCalm(nowNanos) != null
        || (seen != null && seen.areMostAnswersLate(nowNanos));
  }

  /** For each method whose limit is in force, the number that the latest call met. */
  public static <M> Map<String, Integer> inForce(
      Map<String, M> methods, Function<M, @Nullable AdaptiveLimit> limitOf, long nowNanos) {
    var limits = new TreeMap<String, Integer>();
    methods.forEach(
        (name, method) -> {
          AdaptiveLimit limit = limitOf.apply(method);
          int calls = limit == null ? 0 : limit.inForce(nowNanos);
          if (calls > 0) {
            limits.put(Text.printable(name), calls);
          }
        });
    return Collections.unmodifiableMap(limits);
  }

  private synchronized int inForce(long nowNanos) {
    return searchUnlessCalm(nowNanos) == null ? 0 : lastLimit;
  }

  /** Why a call was not admitted. */
  public synchronized String explain() {
    return "overloaded: answers came after their callers' timeouts, so %s=true lets only %d calls be pending"
        .formatted(Settings.ADAPTIVE_LIMIT, lastLimit);
  }
}
