package io.covey.internal.call;

import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The future that the application gets for an asynchronous call. It knows whether a thread is
 * waiting for it, so that it is never held back behind the very continuations that wait.
 */
public final class CallerFuture extends JoinableFuture<@Nullable Object> {
  // Both are dropped at the end, as the application may keep this future for long.
  private volatile @Nullable CompletableFuture<Result> call;
  private volatile @Nullable CallerFuture madeBy;

  private volatile boolean cancelling;
  private volatile boolean continuing;

  private CallerFuture(CompletableFuture<Result> call) {
    super(new CompletableFuture<>());
    this.call = call;
    this.madeBy = CallContext.current().continued();
  }

  /** Made on the caller's thread, once the call has started. */
  public static CallerFuture of(CompletableFuture<Result> call, CallStep first) {
    var future = new CallerFuture(call);
    first.record().returned(future);
    call.whenComplete(
        (result, failure) -> {
          first.record().over(result);
          // The application's continuations run inside complete(), and so see the caller's context.
          first.context().continuationOf(future).run(() -> future.deliver(result, failure));
        });
    return future;
  }

  private void deliver(Result result, @Nullable Throwable failure) {
    call = null;
    madeBy = null;
    if (cancelling) {
      return;
    }
    Throwable thrown = failure == null ? result.getException() : RpcException.from(failure);
    continuing = true;
    try {
      if (thrown == null) {
        complete(result.getValue());
      } else {
        completeExceptionally(Futures.printable(thrown));
      }
    } finally {
      continuing = false;
    }
  }

  /** Whether completing it would run any of the application's code. */
  public boolean hasContinuations() {
    return getNumberOfDependents() > 0;
  }

  /** Whether a thread has joined it, or the continuation that made the call is still running. */
  public boolean mayHoldAThread() {
    CallerFuture maker = madeBy;
    return joined.isDone() || (maker != null && maker.continuing);
  }

  /** Runs the action once a thread waits for this future, or for one derived from it. */
  public void whenJoined(Runnable action) {
    joined.thenRun(action);
  }

  /** Only a cancel stops the call. After {@code orTimeout}, for one, it goes on. */
  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    CompletableFuture<Result> pending = call;
    if (pending != null) {
      cancelling = true;
      pending.cancel(false); // First, so that its slots are free for what the continuations do.
    }
    return super.cancel(mayInterruptIfRunning);
  }
}
