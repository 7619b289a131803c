package io.covey.cluster.internal.reference;

import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.Deadline;
import io.covey.internal.call.Futures;
import io.covey.internal.concurrent.Clock;
import io.covey.internal.layer.Layer;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * Starts the clock on a call's {@code deadline}, unless it has inherited an earlier one. Attempts
 * keep to it by themselves, but an extension may hold a call without making any. So a call that is
 * still going on shortly after its deadline is ended here.
 *
 * @param <T> the service interface
 */
final class DeadlineLayer<T> extends Layer<T> {
  /** Lets an attempt time out first, as its failure tells more. */
  private static final Duration GRACE = Duration.ofMillis(100);

  private final SnapshotDirectory<T> directory;

  DeadlineLayer(Invoker<T> next, SnapshotDirectory<T> directory) {
    super(next);
    this.directory = directory;
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    MethodSettings settings = directory.settings().of(invocation.getMethodName());
    Duration allowed = settings.get(Settings.DEADLINE);
    Clock clock = directory.environment().clock();
    Deadline deadline = invocation.deadline();
    if (!allowed.isZero()) {
      long end = clock.nanoTime() + allowed.toNanos();
      if (deadline == null || deadline.nanos() - end > 0) {
        deadline = new Deadline(end, () -> settings.explain(Settings.DEADLINE));
      }
    }
    if (deadline == null) {
      return next.invokeAsync(invocation);
    }
    CompletableFuture<Result> call = Futures.invoke(next, invocation.withDeadline(deadline));
    // A failback call that is being stored will be delivered, so its caller must not see a failure.
    return call.isDone() || settings.get(Settings.CLUSTER).equals("failback")
        ? call
        : endingBy(deadline, call, invocation, clock);
  }

  private static CompletableFuture<Result> endingBy(
      Deadline deadline, CompletableFuture<Result> call, Invocation invocation, Clock clock) {
    Runnable end =
        () ->
            call.completeExceptionally(
                new RpcException(
                    RpcException.TIMEOUT_TERMINATE,
                    FailureKind.OUTCOME_UNKNOWN,
                    "Call to " + invocation + " was still going on after " + deadline.origin(),
                    null));
    Clock.Timer timer =
        clock.schedule(
            () -> invocation.executor().execute(end),
            GRACE.plusNanos(Math.max(0, deadline.nanos() - clock.nanoTime())));
    return CallFuture.after(call, (result, failure) -> timer.cancel());
  }
}
