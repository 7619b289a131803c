package io.covey.internal.call;

import static java.util.Objects.requireNonNull;

import io.covey.internal.bridge.Bridge;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The future that the application gets for an asynchronous call. */
public final class CallerFuture extends StagedFuture<@Nullable Object> {
  /** Dropped at the end, as the application may keep this future for long. */
  private volatile @Nullable CompletableFuture<Result> call;

  private volatile boolean cancelling;

  private CallerFuture(CompletableFuture<Result> call, CallContext context) {
    super(context);
    this.call = call;
  }

  /** Made on the caller's thread, once the call has started. */
  public static CallerFuture of(CompletableFuture<Result> call, CallStep first) {
    var future = new CallerFuture(call, first.context().continuationOf(new Continuations()));
    first.record().returned(future);
    call.whenComplete(
        (result, failure) -> {
          first.record().over(result);
          // An executor from RpcContext.propagating takes its context from the completing thread.
          future.context.run(() -> future.deliver(result, failure));
        });
    return future;
  }

  private void deliver(Result result, @Nullable Throwable failure) {
    call = null;
    if (cancelling) {
      return;
    }
    Throwable thrown = failure == null ? result.getException() : RpcException.from(failure);
    continuations()
        .run(
            () -> {
              if (thrown == null) {
                complete(result.getValue());
              } else {
                completeExceptionally(Futures.printable(Bridge.installed().forCaller(thrown)));
              }
            });
  }

  public Continuations continuations() {
    return requireNonNull(context.continued());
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
