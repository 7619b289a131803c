package io.covey.netty.internal.transport;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.internal.concurrent.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class HeartbeatsTest {
  /** Holds the one timer that heartbeats need. */
  private static final class HandClock implements Clock {
    long nanos;
    long dueNanos;
    Runnable task;

    @Override
    public long nanoTime() {
      return nanos;
    }

    @Override
    public long currentTimeMillis() {
      return nanos / 1_000_000;
    }

    @Override
    public Timer schedule(Runnable task, Duration delay) {
      this.task = task;
      dueNanos = nanos + delay.toNanos();
      return () -> this.task = null;
    }

    void moveTo(long millis) {
      while (task != null && dueNanos <= millis * 1_000_000) {
        nanos = Math.max(nanos, dueNanos);
        Runnable due = task;
        task = null;
        due.run();
      }
      nanos = millis * 1_000_000;
    }
  }

  private final HandClock clock = new HandClock();
  private final List<String> events = new ArrayList<>();
  private final Heartbeats heartbeats =
      new Heartbeats(
          clock,
          () -> events.add("beat " + clock.currentTimeMillis()),
          () -> events.add("give up " + clock.currentTimeMillis()));

  @Test
  void theFirstComesOnePeriodAfterTheLastCallAndSilenceEndsAfterThree() {
    heartbeats.every(2000);
    clock.moveTo(100);
    heartbeats.wrote();
    heartbeats.heard();
    clock.moveTo(60_000);
    assertThat(events).containsExactly("beat 2100", "beat 4100", "give up 6100");
  }

  @Test
  void aConsumerThatOnlyReceivesStillSendsThem() {
    heartbeats.every(2000);
    for (int millis = 400; millis <= 8000; millis += 400) {
      clock.moveTo(millis);
      heartbeats.heard();
    }
    assertThat(events).containsExactly("beat 2000", "beat 4000", "beat 6000", "beat 8000");
  }

  @Test
  void aPauseOfThisProcessCountsAsOnePeriod() {
    heartbeats.every(2000);
    clock.nanos = 60_000_000_000L;
    clock.moveTo(60_000);
    assertThat(events).containsExactly("beat 60000");
  }
}
