package io.covey.internal.concurrent;

import java.time.Duration;

/** Time and timers in one, so that a test can move both by hand. Thread-safe. */
public interface Clock {
  /** Monotonic time, for durations. */
  long nanoTime();

  /** Wall time, for comparing with a provider's start time. */
  long currentTimeMillis();

  /**
   * Runs the task once after the delay. All timers share a thread, so a task that may block or run
   * user code hands itself to an executor. Whoever sets a timer cancels it when closing.
   */
  Timer schedule(Runnable task, Duration delay);

  /** A scheduled task. */
  interface Timer {
    /** Drops the task unless it has started. */
    void cancel();
  }
}
