package io.covey.bench.fleet;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Waits in real time. */
public final class Wait {
  private static final Duration POLL = Duration.ofMillis(50);

  private Wait() {}

  public static void out(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted", e);
    }
  }

  /** Returns how long the condition took to hold, or nothing if the limit passed first. */
  public static Optional<Duration> until(Duration limit, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > limit.toNanos()) {
        return Optional.empty();
      }
      out(POLL);
    }
    return Optional.of(Duration.ofNanos(System.nanoTime() - start));
  }

  /** Waits for something without which the run cannot go on. */
  static Duration require(String what, BooleanSupplier condition) {
    return until(Duration.ofMinutes(1), condition)
        .orElseThrow(() -> new IllegalStateException("Waited a minute for " + what));
  }
}
