package io.covey.internal.concurrent;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Digests registry events and rules, one task at a time and in order. Thread-safe. */
public final class ControlQueue implements Executor {
  private static final Logger log = LoggerFactory.getLogger(ControlQueue.class);

  private final Executor serial;

  @GuardedBy("this")
  private int unfinished;

  @GuardedBy("this")
  private CompletableFuture<@Nullable Void> idle = CompletableFuture.completedFuture(null);

  /** Takes an executor that runs its tasks one at a time and in order. */
  public ControlQueue(Executor serial) {
    this.serial = serial;
  }

  @Override
  public void execute(Runnable task) {
    synchronized (this) {
      if (unfinished++ == 0) {
        idle = new CompletableFuture<>();
      }
    }
    try {
      serial.execute(
          () -> {
            try {
              task.run();
            } finally {
              finished();
            }
          });
    } catch (RejectedExecutionException closed) {
      finished();
      log.debug("Dropped a change that came after closing", closed);
    }
  }

  private void finished() {
    CompletableFuture<@Nullable Void> reached;
    synchronized (this) {
      if (--unfinished > 0) {
        return;
      }
      reached = idle;
    }
    reached.complete(null);
  }

  /** Completes once the tasks so far have run, and all that those have queued in turn. */
  public synchronized CompletableFuture<?> idle() {
    return idle;
  }
}
