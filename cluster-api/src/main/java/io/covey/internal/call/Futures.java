package io.covey.internal.call;

import static java.util.Objects.requireNonNull;

import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;

/** Keeps the asynchronous path's one rule: a failure is a failed future, never a throw. */
public final class Futures {
  private Futures() {}

  /** Calls an invoker that may be user code, and so may throw or return null. */
  public static CompletableFuture<Result> invoke(Invoker<?> invoker, Invocation invocation) {
    try {
      return requireNonNull(invoker.invokeAsync(invocation), "an invoker returned no future");
    } catch (Throwable failure) {
      return CompletableFuture.failedFuture(failure);
    }
  }

  /** Runs a step that may be user code, and so may throw or return null. */
  public static <V> CompletableFuture<V> guard(Supplier<CompletableFuture<V>> step) {
    try {
      return requireNonNull(step.get(), "an extension returned no future");
    } catch (Throwable failure) {
      return CompletableFuture.failedFuture(failure);
    }
  }

  /**
   * The failure in a form that a future can hold. Futures ask a failure for its text when they pass
   * it on, and strand their dependents if that throws.
   */
  public static Throwable printable(Throwable failure) {
    try {
      @SuppressWarnings("unused")
      String text = failure.toString();
      return failure;
    } catch (RuntimeException | Error broken) {
      return new CompletionException(failure.getClass().getName(), failure);
    }
  }

  /** The failure without the wrappers that futures put around it. */
  public static Throwable unwrap(Throwable failure) {
    Throwable cause = failure;
    while ((cause instanceof CompletionException || cause instanceof ExecutionException)
        && cause.getCause() != null) {
      cause = cause.getCause();
    }
    return cause;
  }
}
