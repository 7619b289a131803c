package io.covey.internal.call;

import io.covey.rpc.Result;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** Runs the later parts of one call: decoding its reply, retrying, and its continuations. */
public interface CallExecutor extends Executor {

  /** Whether the current thread is the caller's, and will wait for the result anyway. */
  default boolean mayBlock() {
    return false;
  }

  /** Waits for the future if {@link #mayBlock}, and runs the call's tasks meanwhile. */
  default void awaitIfBlocking(CompletableFuture<Result> call) {}
}
