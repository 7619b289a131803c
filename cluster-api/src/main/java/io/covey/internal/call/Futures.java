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

  /** Completes the target as the source completes. */
  public static <V> void forward(CompletableFuture<V> source, CompletableFuture<V> target) {
    source.whenComplete(
        (value, failure) -> {
          if (failure == null) {
            target.complete(value);
          } else {
            target.completeExceptionally(unwrap(failure));
          }
        });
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
