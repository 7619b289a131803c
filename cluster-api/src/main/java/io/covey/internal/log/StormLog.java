package io.covey.internal.log;

import io.covey.internal.concurrent.Clock;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * Warnings that may come once per call. The first few in a period are logged as they come, and the
 * rest as one line with their number. Thread-safe.
 */
public final class StormLog {
  private static final int LINES_PER_PERIOD = 10;
  private static final Duration PERIOD = Duration.ofSeconds(10);

  private final Logger log;
  private final Clock clock;
  private long periodStartNanos;
  private int logged;
  private long held;
  private @Nullable Supplier<String> lastHeld;
  private Clock.@Nullable Timer summary;

  public StormLog(Logger log, Clock clock) {
    this.log = log;
    this.clock = clock;
    this.periodStartNanos = clock.nanoTime();
  }

  public synchronized void warn(Supplier<String> line) {
    long now = clock.nanoTime();
    if (now - periodStartNanos >= PERIOD.toNanos()) {
      periodStartNanos = now;
      logged = 0;
    }
    if (logged < LINES_PER_PERIOD) {
      logged++;
      log.warn("{}", line.get());
      return;
    }
    lastHeld = line;
    if (held++ == 0) {
      summary = clock.schedule(this::flush, PERIOD);
    }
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
