package io.covey.bootstrap.internal.consuming;

import io.covey.internal.call.CallStep;
import io.covey.internal.call.Futures;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The future that the application gets for an asynchronous call. */
final class CallerFuture extends CompletableFuture<@Nullable Object> {
  private final CompletableFuture<Result> call;
  private volatile boolean cancelling;

  private CallerFuture(CompletableFuture<Result> call) {
    this.call = call;
  }

  static CallerFuture of(CompletableFuture<Result> call, CallStep first) {
    var future = new CallerFuture(call);
    call.whenComplete(
        (result, failure) -> {
          first.record().over(result);
          // The application's continuations run inside complete(), and so see the caller's context.
          first.resume(() -> future.deliver(result, failure));
        });
    return future;
  }

  private void deliver(Result result, @Nullable Throwable failure) {
    if (cancelling) {
      return;
    }
    Throwable thrown = failure == null ? result.getException() : RpcException.from(failure);
    if (thrown == null) {
      complete(result.getValue());
    } else {
      completeExceptionally(Futures.printable(thrown));
    }
  }

  /** Only a cancel stops the call. After {@code orTimeout}, for one, it goes on. */
  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    cancelling = true;
    call.cancel(false); // First, so that its slots are free for whatever the continuations do.

    return super.cancel(mayInterruptIfRunning);
  }
}
