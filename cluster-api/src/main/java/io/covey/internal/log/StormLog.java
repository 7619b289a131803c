package io.covey.internal.log;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.internal.concurrent.Clock;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * Warnings that may come once per call. The first few in a period are logged as they come, and the
 * rest at debug level and as one line with their number. Thread-safe.
 */
public final class StormLog {
  private static final int LINES_PER_PERIOD = 10;
  private static final Duration PERIOD = Duration.ofSeconds(10);

  private final Logger log;
  private final Clock clock;
  private final int linesPerPeriod;

  @GuardedBy("this")
  private long periodStartNanos;

  @GuardedBy("this")
  private int logged;

  @GuardedBy("this")
  private long held;

  @GuardedBy("this")
  private @Nullable Supplier<String> lastHeld;

  @GuardedBy("this")
  private Clock.@Nullable Timer summary;

  public StormLog(Logger log, Clock clock) {
    this(log, clock, LINES_PER_PERIOD);
  }

  public StormLog(Logger log, Clock clock, int linesPerPeriod) {
    this.log = log;
    this.clock = clock;
    this.linesPerPeriod = linesPerPeriod;
    this.periodStartNanos = clock.nanoTime();
  }

  /** Returns whether it was logged as a warning. */
  public synchronized boolean warn(Supplier<String> line) {
    long now = clock.nanoTime();
    if (logged == 0 || now - periodStartNanos >= PERIOD.toNanos()) {
      periodStartNanos = now;
      logged = 0;
    }
    if (logged < linesPerPeriod) {
      logged++;
      log.warn("{}", line.get());
      return true;
    }
    if (log.isDebugEnabled()) {
      log.debug("{}", line.get());
    }
    lastHeld = line;
    if (held++ == 0) {
      summary = clock.schedule(this::flush, PERIOD);
    }
    return false;
  }

  /** Logs the summary now, if anything was held back. */
  public synchronized void flush() {
    if (lastHeld != null && summary != null) {
      log.warn("{} more like this, of which the last: {}", held, lastHeld.get());
      summary.cancel();
    }
    held = 0;
    lastHeld = null;
    summary = null;
  }
}
