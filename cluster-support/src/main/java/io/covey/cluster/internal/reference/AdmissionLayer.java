package io.covey.cluster.internal.reference;

import io.covey.internal.call.CallContext;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.Futures;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.concurrent.ThreadQuota;
import io.covey.internal.layer.Layer;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Where calls enter a reference and their outcomes leave it. It refuses new calls once the
 * reference is closed, and asynchronous ones while the application does not keep up with the
 * outcomes of earlier ones.
 *
 * @param <T> the service interface
 */
final class AdmissionLayer<T> extends Layer<T> {
  /** Continuations are queued long before this. A filter that blocks in a completion is not. */
  private static final int MAX_THREADS_HELD = 2 * ThreadQuota.HIGHEST_LIMIT;

  private final Executor callbacks;
  private final ContinuationQueue continuations;
  private final AtomicInteger threadsHeld = new AtomicInteger();
  private final Set<Pending> pending = ConcurrentHashMap.newKeySet();
  private final AtomicInteger lastNumber = new AtomicInteger();
  private volatile boolean closed;

  /** A call that has not ended. It brings its own hash code, as the JVM's is slow to assign. */
  private record Pending(Invocation invocation, CallFuture outcome, int number) {
    @Override
    public int hashCode() {
      return number;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return this == other;
    }
  }

  AdmissionLayer(Invoker<T> next, Environment environment) {
    super(next);
    this.callbacks = environment.callbacks();
    this.continuations = new ContinuationQueue(environment);
  }

  /** Runs a later part of one of the reference's calls. */
  void runCallback(Runnable task) {
    callbacks.execute(
        () -> {
          threadsHeld.incrementAndGet();
          try {
            task.run();
          } finally {
            threadsHeld.decrementAndGet();
          }
        });
  }

  void refuseNewCalls() {
    closed = true;
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    if (closed) {
      return refused(
          RpcException.UNKNOWN_EXCEPTION,
          "The reference to " + getUrl().getServiceKey() + " is closed");
    }
    boolean blocking = invocation.mayBlock();
    String crowded = blocking ? null : whyCrowded();
    if (crowded != null) {
      return refused(
          RpcException.LIMIT_EXCEEDED_EXCEPTION, invocation + " was not sent: " + crowded);
    }
    CompletableFuture<Result> call = Futures.invoke(next, invocation);
    if (call.isDone()) {
      return call;
    }
    var outcome = new CallFuture();
    var entry = new Pending(invocation, outcome, lastNumber.incrementAndGet());
    pending.add(entry);
    outcome.waitFor(
        call,
        (result, failure) -> {
          pending.remove(entry);
          if (blocking) {
            outcome.settle(result, failure);
          } else {
            continuations.deliver(invocation, outcome, result, failure);
          }
        });
    return outcome;
  }

  /** Fails the calls that closing has not ended, such as those that a filter holds. */
  void failPending() {
    for (Pending call : pending) {
      String message =
          "The reference was closed before the call to " + call.invocation() + " had ended";
      var failure =
          new RpcException(
              RpcException.UNKNOWN_EXCEPTION, FailureKind.OUTCOME_UNKNOWN, message, null);
      call.invocation().executor().execute(() -> call.outcome().completeExceptionally(failure));
    }
  }

  private @Nullable String whyCrowded() {
    if (threadsHeld.get() >= MAX_THREADS_HELD) {
      return MAX_THREADS_HELD + " threads are held by continuations of earlier calls";
    }
    // The queue drains only as continuations finish, so the calls that they make go ahead.
    return CallContext.current().continued() == null ? continuations.whyCrowded() : null;
  }

  private static CompletableFuture<Result> refused(int code, String message) {
    return CompletableFuture.failedFuture(
        new RpcException(code, FailureKind.NOT_SENT, message, null));
  }
}
