package io.covey.internal.call;

import static java.util.Objects.requireNonNull;

import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Lends a blocked caller's thread to its own call, so that decoding the reply and retrying cost one
 * wake-up and no pool thread.
 *
 * <p>A task that comes while the caller is not parked in {@link #await} is offered to the fallback
 * too, and runs on whichever gets to it first. So nothing is stranded when the caller has left or
 * an extension makes it wait on a future of its own, nor when the fallback has no free thread.
 */
public final class WaitingCaller implements CallExecutor {
  @SuppressWarnings("UnnecessaryLambda") // Its identity is the point.
  private static final Runnable PARKED = () -> {};

  private final Thread caller = Thread.currentThread();
  private final AtomicReference<@Nullable Runnable> slot = new AtomicReference<>();
  private final Queue<Runnable> missed = new ConcurrentLinkedQueue<>();
  private final Executor fallback;

  public WaitingCaller(Executor fallback) {
    this.fallback = fallback;
  }

  @Override
  public boolean mayBlock() {
    return Thread.currentThread() == caller;
  }

  @Override
  public void execute(Runnable task) {
    if (slot.compareAndSet(PARKED, task)) {
      LockSupport.unpark(caller);
    } else {
      var unclaimed = new AtomicBoolean(true);
      Runnable once =
          () -> {
            if (unclaimed.getAndSet(false)) {
              task.run();
            }
          };
      missed.add(once);
      if (slot.get() == PARKED) {
        LockSupport.unpark(caller);
      }
      fallback.execute(once);
    }
  }

  /**
   * Waits for the call, running its tasks meanwhile.
   *
   * @throws RpcException if the call fails or the thread is interrupted
   */
  public Result await(CompletableFuture<Result> call) {
    awaitDone(call);
    try {
      return call.join();
    } catch (CompletionException | CancellationException e) {
      throw RpcException.from(e);
    }
  }

  @Override
  public void awaitIfBlocking(CompletableFuture<Result> call) {
    if (mayBlock()) {
      awaitDone(call);
    }
  }

  private void awaitDone(CompletableFuture<Result> call) {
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
  }

  private void runNextTask(CompletableFuture<Result> call) {
    slot.set(PARKED);
    while (slot.get() == PARKED && missed.isEmpty() && !call.isDone() && !caller.isInterrupted()) {
      LockSupport.park(this);
    }
    requireNonNull(slot.getAndSet(null)).run();
    Runnable late = missed.poll();
    if (late != null) {
      late.run();
    }
  }

  private void wake() {
    if (!mayBlock()) {
      LockSupport.unpark(caller);
    }
  }
}
