package io.covey.cluster.internal.reference;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.CallStep;
import io.covey.internal.call.CallerFuture;
import io.covey.internal.concurrent.Environment;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Limits the threads that the application's continuations hold for one reference. The outcomes of
 * further calls wait here, oldest first; the calls themselves have ended by then. Thread-safe.
 *
 * <p>An outcome passes at once if a thread may be waiting for it, since that thread may be one of
 * those that the others wait for.
 */
final class ContinuationQueue {
  static final int MAX_RUNNING = 500;
  private static final int MAX_WAITING = 10_000;
  private static final int CROWDED_BYTES = 32 << 20;

  private final Executor threads;
  private final int backlogBytes;
  private final AtomicInteger running = new AtomicInteger();

  @GuardedBy("this")
  private final Set<Waiting> waiting = new LinkedHashSet<>();

  // Written under the lock, and read by every call without it.
  private volatile int waitingCount;
  private volatile long waitingBytes;

  /** Compared by identity. */
  private static final class Waiting {
    final Runnable delivery;
    final int bytes;

    Waiting(Runnable delivery, int bytes) {
      this.delivery = delivery;
      this.bytes = bytes;
    }
  }

  ContinuationQueue(Environment environment) {
    this.threads = environment.callbacks();
    this.backlogBytes = environment.backlogBytes();
  }

  /** Why no more calls should be made for now, or null. */
  @Nullable String whyCrowded() {
    return waitingCount < MAX_WAITING && waitingBytes <= Math.min(CROWDED_BYTES, backlogBytes / 2)
        ? null
        : "%d replies of %d bytes are waiting, because %d continuations of earlier calls have not returned"
            .formatted(waitingCount, waitingBytes, running.get());
  }

  /** Ends the call's future, which runs its continuations, now or once there is room. */
  void deliver(
      Invocation call, CallFuture outcome, @Nullable Result result, @Nullable Throwable failure) {
    CallStep step = call.step();
    CallerFuture caller = step == null ? null : step.record().callerFuture();
    Runnable delivery = () -> outcome.settle(result, failure);
    if (caller == null || outcome.isAbandoned() || !caller.hasContinuations()) {
      delivery.run();
    } else if (caller.mayHoldAThread()) {
      running.incrementAndGet();
      runCounted(delivery);
    } else if (tryStart()) {
      runCounted(delivery);
    } else {
      int bytes =
          result == null
              ? 0
              : Math.max(result.wireBytes(), requireNonNull(step).record().replyBytes());
      var entry =
          waitingBytes > backlogBytes && bytes > 0
              ? dropped(call, outcome)
              : new Waiting(delivery, bytes);
      add(entry);
      outcome.onAbandon(() -> remove(entry));
      caller.whenJoined(
          () -> {
            if (remove(entry)) {
              running.incrementAndGet();
              threads.execute(() -> runCounted(entry.delivery));
            }
          });
      startNext(); // A place may have come free meanwhile.
    }
  }

  /** Calls that were under way before the queue filled up can still flood it. */
  private Waiting dropped(Invocation call, CallFuture outcome) {
    String message =
        "The reply to %s was dropped: more than backlog.bytes=%d of replies are waiting for continuations of earlier calls to return"
            .formatted(call, backlogBytes);
    return new Waiting(
        () ->
            outcome.fail(
                new RpcException(
                    RpcException.LIMIT_EXCEEDED_EXCEPTION,
                    FailureKind.OUTCOME_UNKNOWN,
                    message,
                    null)),
        0);
  }

  private boolean tryStart() {
    return running.getAndUpdate(count -> count < MAX_RUNNING ? count + 1 : count) < MAX_RUNNING;
  }

  private void runCounted(Runnable delivery) {
    try {
      delivery.run();
    } finally {
      running.decrementAndGet();
      startNext();
    }
  }

  private void startNext() {
    Waiting next = waitingCount == 0 ? null : takeIfThereIsRoom();
    if (next != null) {
      threads.execute(() -> runCounted(next.delivery));
    }
  }

  private synchronized @Nullable Waiting takeIfThereIsRoom() {
    if (waiting.isEmpty() || !tryStart()) {
      return null;
    }
    Waiting oldest = waiting.iterator().next();
    remove(oldest);
    return oldest;
  }

  private synchronized void add(Waiting entry) {
    waiting.add(entry);
    waitingCount = waiting.size();
    waitingBytes += entry.bytes;
  }

  private synchronized boolean remove(Waiting entry) {
    if (!waiting.remove(entry)) {
      return false;
    }
    waitingCount = waiting.size();
    waitingBytes -= entry.bytes;
    return true;
  }
}
