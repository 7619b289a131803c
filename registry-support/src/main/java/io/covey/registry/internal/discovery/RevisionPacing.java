package io.covey.registry.internal.discovery;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Spaces out the revisions of an instance while its services come one after another. Each revision
 * holds all services so far, so one for each would cost the square of their number.
 */
final class RevisionPacing {
  private static final int AT_ONCE = 3;
  private static final Duration QUIET = Duration.ofMillis(500);
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);

  /** After so long without a change, a burst is over. */
  private static final Duration CALM = Duration.ofSeconds(30);

  private int writtenInBurst;
  private long changedNanos;
  private @Nullable Long waitingSinceNanos;

  void changed(long nanos) {
    if (nanos - changedNanos > CALM.toNanos()) {
      writtenInBurst = 0;
    }
    changedNanos = nanos;
    if (waitingSinceNanos == null) {
      waitingSinceNanos = nanos;
    }
  }

  void written() {
    writtenInBurst++;
    waitingSinceNanos = null;
  }

  /** How long the latest change should still wait. */
  Duration delay(long nanos) {
    if (writtenInBurst < AT_ONCE || waitingSinceNanos == null) {
      return Duration.ZERO;
    }
    long quiet = changedNanos + QUIET.toNanos() - nanos;
    long longest = waitingSinceNanos + LONGEST_WAIT.toNanos() - nanos;
    return Duration.ofNanos(Math.max(0, Math.min(quiet, longest)));
  }
}
