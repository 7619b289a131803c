package io.covey.cluster.internal.reference;

import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.Deadline;
import io.covey.internal.layer.Layer;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * Starts the clock on a call's {@code deadline}, unless it has inherited an earlier one.
 *
 * @param <T> the service interface
 */
final class DeadlineLayer<T> extends Layer<T> {
  private final SnapshotDirectory<T> directory;

  DeadlineLayer(Invoker<T> next, SnapshotDirectory<T> directory) {
    super(next);
    this.directory = directory;
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    MethodSettings settings = directory.settings().of(invocation.getMethodName());
    Duration allowed = settings.get(Settings.DEADLINE);
    if (allowed.isZero()) {
      return next.invokeAsync(invocation);
    }
    long end = directory.environment().clock().nanoTime() + allowed.toNanos();
    Deadline inherited = invocation.deadline();
    return next.invokeAsync(
        inherited != null && inherited.nanos() - end <= 0
            ? invocation
            : invocation.withDeadline(
                new Deadline(end, () -> settings.explain(Settings.DEADLINE))));
  }
}
