package io.covey.internal.layer;

import io.covey.internal.call.CallFuture;
import io.covey.internal.call.Deadline;
import io.covey.internal.call.Futures;
import io.covey.internal.concurrent.Clock;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.concurrent.ThreadQuota;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Runs code that blocks, on behalf of calls whose callers do not wait. It holds a limited number of
 * threads, which no other part of the application needs. Thread-safe.
 */
public final class BlockingCalls {
  private static final int USUAL_THREADS = 200;
  private static final int MAX_WAITING = 10_000;

  private final Clock clock;
  private final ThreadQuota threads;
  private final String what;

  /** Takes the name of the code, for messages. */
  public BlockingCalls(Environment environment, String what) {
    this.clock = environment.clock();
    this.threads = new ThreadQuota(environment.blocking(), clock, USUAL_THREADS);
    this.what = what;
  }

  /**
   * Runs the code as soon as there is a thread, unless the call is cancelled or its deadline passes
   * first. The future completes on the call's executor.
   */
  public CompletableFuture<Result> run(Invocation call, Supplier<CompletableFuture<Result>> code) {
    if (threads.waiting() >= MAX_WAITING) {
      return CompletableFuture.failedFuture(
          noThread(
              call,
              RpcException.LIMIT_EXCEEDED_EXCEPTION,
              MAX_WAITING + " calls are waiting for one"));
    }
    var outcome = new CallFuture();
    CallFuture.Ending handOver =
        (result, failure) -> call.executor().execute(() -> outcome.settle(result, failure));
    var task =
        new ThreadQuota.Task(
            () -> {
              if (!outcome.isAbandoned()) {
                outcome.waitFor(Futures.guard(code), handOver);
              }
            },
            why -> handOver.ended(null, noThread(call, RpcException.LIMIT_EXCEEDED_EXCEPTION, why)),
            0);
    threads.submit(task);
    outcome.onAbandon(() -> threads.withdraw(task));
    Deadline deadline = call.deadline();
    if (deadline == null) {
      return outcome;
    }
    Runnable expire =
        () -> {
          if (threads.withdraw(task)) {
            handOver.ended(
                null,
                noThread(
                    call, RpcException.TIMEOUT_TERMINATE, "it waited beyond " + deadline.origin()));
          }
        };
    Clock.Timer timer =
        clock.schedule(expire, Duration.ofNanos(Math.max(0, deadline.nanos() - clock.nanoTime())));
    return CallFuture.after(outcome, (result, failure) -> timer.cancel());
  }

  private RpcException noThread(Invocation call, int code, String why) {
    return new RpcException(
        code, FailureKind.NOT_SENT, call + " got no thread to run " + what + ": " + why, null);
  }
}
