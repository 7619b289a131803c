package io.covey.netty.internal.transport;

import io.covey.internal.concurrent.Clock;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a consumer sends a heartbeat, and when it gives a provider up. It counts heartbeats,
 * not time, so that a pause of this process is not blamed on the provider. Confined to a thread.
 */
public final class Heartbeats {
  private final Clock clock;
  private final Runnable send;
  private final Runnable giveUp;

  private Clock.@Nullable Timer timer;
  private long periodNanos;
  private long heardNanos;
  private long wroteNanos;
  private int silentPeriods;

  /** The clock must run its tasks on this object's thread. */
  public Heartbeats(Clock clock, Runnable send, Runnable giveUp) {
    this.clock = clock;
    this.send = send;
    this.giveUp = giveUp;
    this.heardNanos = clock.nanoTime();
    this.wroteNanos = heardNanos;
  }

  /** Sets the period; 0 for no heartbeats. */
  public void every(int millis) {
    periodNanos = TimeUnit.MILLISECONDS.toNanos(millis);
    if (timer != null) {
      timer.cancel();
    }
    timer = millis > 0 ? clock.schedule(this::check, Duration.ofNanos(periodNanos)) : null;
  }

  public void heard() {
    heardNanos = clock.nanoTime();
    silentPeriods = 0;
  }

  public void wrote() {
    wroteNanos = clock.nanoTime();
  }

  private void check() {
    long now = clock.nanoTime();
    long quiet = Math.max(now - heardNanos, now - wroteNanos);
    if (now - heardNanos >= periodNanos && ++silentPeriods >= ConnectionSettings.SILENT_PERIODS) {
      giveUp.run();
      return;
    }
    boolean due = quiet >= periodNanos;
    timer = clock.schedule(this::check, Duration.ofNanos(due ? periodNanos : periodNanos - quiet));
    if (due) {
      wroteNanos = now;
      send.run();
    }
  }
}
