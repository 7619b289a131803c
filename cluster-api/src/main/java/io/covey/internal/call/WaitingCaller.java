package io.covey.internal.call;

import static java.util.Objects.requireNonNull;

import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Lends a blocked caller's thread to its own call, so that decoding the reply and retrying cost one
 * wake-up and no pool thread.
 *
 * <p>It takes a task only while the caller is parked in {@link #await}. At any other time the task
 * goes to the fallback, so nothing is stranded when the caller has left, or when an extension makes
 * it wait on a future of its own.
 */
public final class WaitingCaller implements Executor {
  @SuppressWarnings("UnnecessaryLambda") // Its identity is the point.
  private static final Runnable PARKED = () -> {};

  private final Thread caller = Thread.currentThread();
  private final AtomicReference<@Nullable Runnable> slot = new AtomicReference<>();
  private final Executor fallback;

  public WaitingCaller(Executor fallback) {
    this.fallback = fallback;
  }

  public boolean isCurrentThread() {
    return Thread.currentThread() == caller;
  }

  @Override
  public void execute(Runnable task) {
    if (slot.compareAndSet(PARKED, task)) {
      LockSupport.unpark(caller);
    } else {
      fallback.execute(task);
    }
  }

  /**
   * Waits for the call, running its tasks meanwhile.
   *
   * @throws RpcException if the call fails or the thread is interrupted
   */
  public Result await(CompletableFuture<Result> call) {
    if (!call.isDone()) {
      call.whenComplete((result, failure) -> wake());
    }
    while (!call.isDone()) {
      if (caller.isInterrupted()) {
        call.completeExceptionally(
            new RpcException("Interrupted while waiting for the call", new InterruptedException()));
      } else {
        runNextTask(call);
      }
    }
    try {
      return call.join();
    } catch (CompletionException | CancellationException e) {
      throw RpcException.from(e);
    }
  }

  private void runNextTask(CompletableFuture<Result> call) {
    slot.set(PARKED);
    while (slot.get() == PARKED && !call.isDone() && !caller.isInterrupted()) {
      LockSupport.park(this);
    }
    requireNonNull(slot.getAndSet(null)).run();
  }

  private void wake() {
    if (!isCurrentThread()) {
      LockSupport.unpark(caller);
    }
  }
}
