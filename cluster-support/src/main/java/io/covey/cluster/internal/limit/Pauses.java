package io.covey.cluster.internal.limit;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import org.jspecify.annotations.Nullable;

/**
 * Recognises late answers that follow a pause, as for a collection, of either end. A pause leaves a
 * backlog, and retries add to it, so the provider gets some time to work that off. Thread-safe.
 */
final class Pauses {
  private static final int GRACE_PAUSES = 4;
  private static final int LONGEST_GRACE_TIMEOUTS = 15;

  /** Written without a lock: a value that is a moment old does no harm. */
  private long answeredNanos;

  private volatile @Nullable Silence latest;

  @GuardedBy("this")
  private long graceUntil;

  /**
   * A time without answers.
   *
   * @param heldUpUntil calls that began by then were pending in it, or came in one burst at its end
   */
  private record Silence(long heldUpUntil, long graceUntil) {}

  Pauses(long answeredNanos) {
    this.answeredNanos = answeredNanos;
    this.graceUntil = answeredNanos;
  }

  void answered(long elapsedNanos, long allowedNanos, long nowNanos) {
    long silence = nowNanos - answeredNanos;
    answeredNanos = nowNanos;
    if (silence >= allowedNanos / 2) {
      long grace = Math.min(GRACE_PAUSES * silence, LONGEST_GRACE_TIMEOUTS * allowedNanos);
      latest = new Silence(nowNanos - elapsedNanos + allowedNanos / 20, nowNanos + grace);
    }
  }

  /**
   * Until when late answers prove nothing, given when the first late call began. If calls merely
   * stopped for a while, that one came well after they had started again.
   */
  synchronized long graceUntil(long startNanos) {
    Silence silence = latest;
    if (silence != null && startNanos - silence.heldUpUntil() <= 0) {
      graceUntil = silence.graceUntil();
    }
    return graceUntil;
  }
}
