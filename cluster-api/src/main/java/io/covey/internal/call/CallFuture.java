package io.covey.internal.call;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.rpc.Result;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The future of a layer's part in a call. Every layer that hooks a completion does so through this
 * class, which keeps three rules. Thread-safe.
 *
 * <ul>
 *   <li>A layer's book-keeping runs exactly once, however the call ends.
 *   <li>The layer ends its future with {@link #settle}. If anyone else ends it, by a cancel, an
 *       interrupt or a timeout of their own, it is <em>abandoned</em>: the work below is stopped.
 *   <li>A throw inside a completion fails the call.
 * </ul>
 */
public final class CallFuture extends CompletableFuture<Result> {
  private volatile boolean abandoned;

  @GuardedBy("this")
  private @Nullable Stop stops;

  /** Told how something ended. Exactly one argument is null. */
  public interface Ending {
    void ended(@Nullable Result result, @Nullable Throwable failure);
  }

  private record Stop(Runnable action, @Nullable Stop next) {}

  /** The outcome of the inner future, passed on once the book-keeping has seen it. */
  public static CallFuture after(CompletableFuture<Result> inner, Ending bookKeeping) {
    return after(inner, bookKeeping, Runnable::run);
  }

  /**
   * Like {@link #after(CompletableFuture, Ending)}, with a scope around what follows.
   *
   * @param scope runs the continuations of the returned future, on the same thread
   */
  public static CallFuture after(
      CompletableFuture<Result> inner, Ending bookKeeping, Executor scope) {
    var outer = new CallFuture();
    outer.waitFor(
        inner,
        (result, failure) -> {
          Throwable reported = keepBooks(bookKeeping, result, failure);
          scope.execute(() -> outer.settle(result, reported));
        });
    return outer;
  }

  /** Returns the failure to report. A call that had failed already keeps that failure. */
  @SuppressWarnings("ReferenceEquality") // A throwable cannot suppress itself.
  private static @Nullable Throwable keepBooks(
      Ending bookKeeping, @Nullable Result result, @Nullable Throwable failure) {
    try {
      bookKeeping.ended(result, failure);
      return failure;
    } catch (Throwable thrown) {
      if (failure != null && failure != thrown) {
        failure.addSuppressed(thrown);
      }
      return failure == null ? thrown : failure;
    }
  }

  /** Takes the next step when the inner future ends. Abandoning this one cancels the inner. */
  public void waitFor(CompletableFuture<Result> inner, Ending next) {
    cancelWithThis(inner);
    when(inner, next);
  }

  /** Like {@link #waitFor}, for a future that is never cancelled from here. */
  public void when(CompletableFuture<Result> inner, Ending next) {
    // Not whenComplete, which would ask the failure for its text, and that may throw.
    inner.handle(
        (result, failure) -> {
          try {
            next.ended(result, failure == null ? null : Futures.unwrap(failure));
          } catch (Throwable thrown) {
            fail(thrown);
          }
          return null;
        });
  }

  /** Runs a step of the call. What it throws fails the call. */
  public void guard(Runnable step) {
    try {
      step.run();
    } catch (Throwable thrown) {
      fail(thrown);
    }
  }

  /** Cancels the work if this future is abandoned. */
  public void cancelWithThis(CompletableFuture<?> work) {
    if (!work.isDone()) {
      onAbandon(() -> work.cancel(false));
    }
  }

  /** Runs the action if this future is abandoned, at once if it has been. It must not block. */
  public void onAbandon(Runnable action) {
    synchronized (this) {
      if (!abandoned) {
        stops = new Stop(action, stops);
        return;
      }
    }
    action.run();
  }

  public boolean isAbandoned() {
    return abandoned;
  }

  /** Ends it as its layer decides: with the failure if there is one, else with the result. */
  public void settle(@Nullable Result result, @Nullable Throwable failure) {
    if (abandoned) {
      return; // Whoever abandoned it is about to complete it.
    }
    if (failure == null) {
      super.complete(result);
    } else {
      super.completeExceptionally(Futures.printable(failure));
    }
  }

  public void succeed(Result result) {
    settle(result, null);
  }

  public void fail(Throwable failure) {
    settle(null, failure);
  }

  @Override
  public boolean complete(Result result) {
    abandon();
    return super.complete(result);
  }

  @Override
  public boolean completeExceptionally(Throwable failure) {
    requireNonNull(failure, "failure");
    abandon();
    return super.completeExceptionally(Futures.printable(failure));
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    abandon();
    return super.cancel(mayInterruptIfRunning);
  }

  /** The work below stops first, so that its slots are free by the time that anyone is told. */
  private void abandon() {
    Stop first;
    synchronized (this) {
      if (isDone()) {
        return;
      }
      abandoned = true;
      first = stops;
      stops = null;
    }
    for (Stop stop = first; stop != null; stop = stop.next()) {
      guard(stop.action());
    }
  }
}
