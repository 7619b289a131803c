package io.covey.cluster.internal.reference;

import static java.util.Objects.requireNonNull;

import io.covey.internal.call.CallFuture;
import io.covey.internal.call.CallStep;
import io.covey.internal.call.CallerFuture;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.concurrent.ThreadQuota;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Limits the threads that the application's continuations hold for one reference. The outcomes of
 * further calls wait here; the calls themselves have ended by then. Thread-safe.
 *
 * <p>An outcome passes at once if a thread is known to be waiting for it, since that thread may be
 * one of those that the others wait for.
 */
final class ContinuationQueue {
  private static final int USUAL_THREADS = 500;
  private static final int MAX_WAITING = 10_000;
  private static final int CROWDED_BYTES = 32 << 20;

  private final ThreadQuota threads;
  private final int backlogBytes;

  ContinuationQueue(Environment environment) {
    this.threads = new ThreadQuota(environment.callbacks(), environment.clock(), USUAL_THREADS);
    this.backlogBytes = environment.backlogBytes();
  }

  /** Why no more calls should be made for now, or null. */
  @Nullable String whyCrowded() {
    return threads.waiting() < MAX_WAITING
            && threads.heldBytes() <= Math.min(CROWDED_BYTES, backlogBytes / 2)
        ? null
        : "%d continuations of earlier calls have not returned, and hold up replies of %d bytes; %d outcomes wait for a thread"
            .formatted(threads.running(), threads.heldBytes(), threads.waiting());
  }

  /** Ends the call's future, which runs its continuations, now or once there is room. */
  void deliver(
      Invocation call, CallFuture outcome, @Nullable Result result, @Nullable Throwable failure) {
    CallStep step = call.step();
    CallerFuture caller = step == null ? null : step.record().callerFuture();
    Runnable delivery = () -> outcome.settle(result, failure);
    if (caller == null || outcome.isAbandoned() || caller.getNumberOfDependents() == 0) {
      delivery.run();
    } else if (caller.continuations().mayHoldAThread()) {
      threads.runHere(delivery);
    } else if (!threads.tryRunHere(delivery)) {
      int bytes =
          result == null
              ? 0
              : Math.max(result.wireBytes(), requireNonNull(step).record().replyBytes());
      ThreadQuota.Task task = waiting(call, outcome, delivery, bytes);
      threads.submit(task);
      outcome.onAbandon(() -> threads.withdraw(task));
      caller.continuations().whenJoined(() -> threads.hurry(task));
    }
  }

  private ThreadQuota.Task waiting(
      Invocation call, CallFuture outcome, Runnable delivery, int bytes) {
    Consumer<String> drop =
        why ->
            outcome.fail(
                new RpcException(
                    RpcException.LIMIT_EXCEEDED_EXCEPTION,
                    FailureKind.OUTCOME_UNKNOWN,
                    "The outcome of %s was dropped, because continuations of earlier calls do not return: %s"
                        .formatted(call, why),
                    null));
    // Calls that were under way before the queue filled up can still flood it.
    return bytes > 0 && threads.heldBytes() > backlogBytes
        ? new ThreadQuota.Task(
            () -> drop.accept("they hold up more than backlog.bytes=" + backlogBytes), drop, 0)
        : new ThreadQuota.Task(delivery, drop, bytes);
  }
}
