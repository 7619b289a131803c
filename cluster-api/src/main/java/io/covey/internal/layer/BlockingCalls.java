package io.covey.internal.layer;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.Deadline;
import io.covey.internal.call.Futures;
import io.covey.internal.concurrent.Clock;
import io.covey.internal.concurrent.Environment;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs code that blocks, on behalf of calls whose callers do not wait. It holds a limited number of
 * threads, which no other part of the application needs. Thread-safe.
 */
public final class BlockingCalls {
  private static final int MAX_RUNNING = 200;
  private static final int MAX_WAITING = 10_000;

  private final Environment environment;
  private final String what;

  @GuardedBy("this")
  private final Set<Runnable> waiting = new LinkedHashSet<>();

  @GuardedBy("this")
  private int running;

  /** Takes the name of the code, for messages. */
  public BlockingCalls(Environment environment, String what) {
    this.environment = environment;
    this.what = what;
  }

  /**
   * Runs the code as soon as there is a thread, unless the call is cancelled or its deadline passes
   * first. The future completes on the call's executor.
   */
  public CompletableFuture<Result> run(Invocation call, Supplier<CompletableFuture<Result>> code) {
    var outcome = new CallFuture();
    CallFuture.Ending handOver =
        (result, failure) -> call.executor().execute(() -> outcome.settle(result, failure));
    Runnable task =
        () -> {
          if (!outcome.isAbandoned()) {
            outcome.waitFor(Futures.guard(code), handOver);
          }
        };
    if (!admit(task)) {
      return CompletableFuture.failedFuture(
          new RpcException(
              RpcException.LIMIT_EXCEEDED_EXCEPTION,
              FailureKind.NOT_SENT,
              MAX_WAITING + " calls are waiting for a thread to run " + what,
              null));
    }
    outcome.onAbandon(() -> withdraw(task));
    Deadline deadline = call.deadline();
    if (deadline == null) {
      return outcome;
    }
    Clock clock = environment.clock();
    Runnable expire =
        () -> {
          if (withdraw(task)) {
            String message =
                call + " waited for a thread to run " + what + " beyond " + deadline.origin();
            handOver.ended(
                null,
                new RpcException(
                    RpcException.TIMEOUT_TERMINATE, FailureKind.NOT_SENT, message, null));
          }
        };
    Clock.Timer timer =
        clock.schedule(expire, Duration.ofNanos(Math.max(0, deadline.nanos() - clock.nanoTime())));
    return CallFuture.after(outcome, (result, failure) -> timer.cancel());
  }

  private boolean admit(Runnable task) {
    synchronized (this) {
      if (running == MAX_RUNNING) {
        return waiting.size() < MAX_WAITING && waiting.add(task);
      }
      running++;
    }
    environment
        .blocking()
        .execute(
            () -> {
              for (Runnable next = task; next != null; next = takeNext()) {
                next.run();
                Thread.interrupted(); // One call's interrupt is not the next one's.
              }
            });
    return true;
  }

  /** Returns null, and gives up the thread's place, if nothing waits. */
  private synchronized @Nullable Runnable takeNext() {
    if (waiting.isEmpty()) {
      running--;
      return null;
    }
    Runnable oldest = waiting.iterator().next();
    waiting.remove(oldest);
    return oldest;
  }

  private synchronized boolean withdraw(Runnable task) {
    return waiting.remove(task);
  }
}
