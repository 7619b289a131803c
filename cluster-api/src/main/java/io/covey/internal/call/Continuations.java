package io.covey.internal.call;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the continuations of one asynchronous call. It tells whether a thread is waiting
 * for the call, so that its outcome is not held back behind the very continuations that wait.
 * Thread-safe.
 */
public final class Continuations {
  private final CompletableFuture<@Nullable Void> joined = new CompletableFuture<>();

  /** Dropped at the end, or a loop of calls would keep all its predecessors. */
  private volatile @Nullable Continuations madeBy = CallContext.current().continued();

  private volatile boolean running;

  /** Made on the caller's thread. */
  Continuations() {}

  void joined() {
    joined.complete(null);
  }

  void run(Runnable completion) {
    madeBy = null;
    running = true;
    try {
      completion.run();
    } finally {
      running = false;
    }
  }

  /** Whether a thread has joined the call, or the continuation that made it is still running. */
  public boolean mayHoldAThread() {
    Continuations maker = madeBy;
    return joined.isDone() || (maker != null && maker.running);
  }

  /** Runs the action once a thread waits for the call's future, or for one derived from it. */
  public void whenJoined(Runnable action) {
    joined.thenRun(action);
  }
}
