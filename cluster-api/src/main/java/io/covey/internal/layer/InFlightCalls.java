package io.covey.internal.layer;

import io.covey.internal.call.CallFuture;
import io.covey.internal.call.Futures;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Counts calls, so that a stop can wait for them. A call reads no clock and takes no lock. */
public final class InFlightCalls {
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

  private final LongAdder started = new LongAdder();
  private final LongAdder ended = new LongAdder();
  private final AtomicReference<@Nullable Runnable> onIdle = new AtomicReference<>();

  /** A call counts until its continuations have run, since they may start the next. */
  public <T> Invoker<T> counting(Invoker<T> invoker) {
    Executor thenEnd =
        continuations -> {
          try {
            continuations.run();
          } finally {
            ended.increment();
            tellIfIdle();
          }
        };
    return new Layer<>(invoker) {
      @Override
      public CompletableFuture<Result> invokeAsync(Invocation invocation) {
        started.increment();
        return CallFuture.after(Futures.invoke(next, invocation), (result, failure) -> {}, thenEnd);
      }
    };
  }

  /**
   * Waits until no call is running and none has started for the quiet time, or until the deadline.
   *
   * @return how many calls are still running
   */
  public static long drain(List<InFlightCalls> all, Duration quiet, long deadlineNanos) {
    long seen = -1;
    long lastStartNanos = 0;
    while (true) {
      // In this order, a call that comes and goes between the two sums cannot hide another.
      long ended = all.stream().mapToLong(calls -> calls.ended.sum()).sum();
      long started = all.stream().mapToLong(calls -> calls.started.sum()).sum();
      long now = System.nanoTime();
      if (started != seen) {
        seen = started;
        lastStartNanos = now;
      }
      if ((started == ended && now - lastStartNanos >= quiet.toNanos())
          || now - deadlineNanos >= 0
          || Thread.currentThread().isInterrupted()) {
        return started - ended;
      }
      LockSupport.parkNanos(POLL_NANOS);
    }
  }

  /** Runs the action once, as soon as no call is running. It takes the place of any earlier one. */
  public void whenIdle(Runnable action) {
    onIdle.set(action);
    tellIfIdle();
  }

  private void tellIfIdle() {
    Runnable action = onIdle.get();
    if (action != null && inFlight() == 0 && onIdle.compareAndSet(action, null)) {
      action.run();
    }
  }

  public long inFlight() {
    long over = ended.sum();
    return started.sum() - over;
  }
}
