package io.covey.bootstrap.internal.observe;

import io.covey.internal.call.Futures;
import io.covey.rpc.Result;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The outcome of a call, passed on only once it has been recorded, so that times are its own. */
final class Relay extends CompletableFuture<Result> {
  private final CompletableFuture<Result> call;

  private Relay(CompletableFuture<Result> call) {
    this.call = call;
  }

  /**
   * The outcome gets through whatever the recorder or the scope throws.
   *
   * @param scope runs the continuations, on the same thread
   */
  static CompletableFuture<Result> of(
      CompletableFuture<Result> call,
      BiConsumer<@Nullable Result, @Nullable Throwable> recorder,
      Executor scope) {
    var relay = new Relay(call);
    call.whenComplete(
        (result, failure) -> {
          try {
            recorder.accept(result, failure);
            scope.execute(() -> relay.settle(result, failure));
          } finally {
            relay.settle(result, failure);
          }
        });
    return relay;
  }

  private void settle(Result result, @Nullable Throwable failure) {
    if (failure == null) {
      complete(result);
    } else {
      completeExceptionally(Futures.unwrap(failure));
    }
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    call.cancel(mayInterruptIfRunning);
    return super.cancel(mayInterruptIfRunning);
  }
}
