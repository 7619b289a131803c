package io.covey.internal.concurrent;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Its tasks are never run, and so stand for code that blocks for ever. */
class ThreadQuotaTest implements Clock {
  private final Deque<Runnable> started = new ArrayDeque<>();
  private final List<String> events = new ArrayList<>();
  private final ThreadQuota quota = new ThreadQuota(started::add, this, 100);
  private Runnable timer;
  private long nanos;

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
    timer = task;
    return () -> timer = null;
  }

  private void passQuarterSeconds(int count) {
    for (int i = 0; i < count; i++) {
      nanos += 250_000_000;
      timer.run();
    }
  }

  private void submit(int count) {
    for (int i = 0; i < count; i++) {
      quota.submit(new ThreadQuota.Task(() -> events.add("ran"), events::add, 10));
    }
  }

  @Test
  void aQueueThatMovesStaysAtTheUsualLimit() {
    submit(200);
    for (int i = 0; i < 50; i++) {
      nanos += 250_000_000;
      started.remove().run();
      timer.run();
    }

    assertThat(quota.running()).isEqualTo(100);
    assertThat(quota.waiting()).isEqualTo(50);
  }

  @Test
  void oneThatIsStuckGetsMoreThreadsUntilItIsEmpty() {
    submit(700);
    passQuarterSeconds(1);
    assertThat(quota.running()).isEqualTo(600);
    passQuarterSeconds(1);
    assertThat(quota.heldBytes()).isEqualTo(7000);

    while (!started.isEmpty()) {
      started.remove().run();
    }
    assertThat(events).hasSize(700).containsOnly("ran");
    assertThat(quota.heldBytes()).isZero();
    assertThat(timer).isNull();
    submit(101);
    assertThat(quota.waiting()).isOne();
  }

  @Test
  void whatIsStillStuckAtTheHighestLimitIsRefused() {
    submit(2001);
    passQuarterSeconds(43);
    assertThat(quota.waiting()).isOne();

    passQuarterSeconds(1);
    started.getLast().run();

    assertThat(events).containsExactly("none of 2000 threads came free in 10000 ms");
    assertThat(timer).isNull();
  }
}
