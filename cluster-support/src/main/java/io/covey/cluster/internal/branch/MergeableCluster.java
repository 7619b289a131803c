package io.covey.cluster.internal.branch;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.Cluster;
import io.covey.cluster.Directory;
import io.covey.cluster.internal.directory.Reach;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.merger.Merge;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.PerMethod;
import io.covey.cluster.internal.settings.Settings;
import io.covey.cluster.internal.strategy.BuiltInInvoker;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.CallRecord;
import io.covey.internal.log.StormLog;
import io.covey.internal.text.Text;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * {@code mergeable}: stands over the groups of a reference, each with a strategy of its own. With a
 * {@code merger} it calls them all side by side and merges their answers; otherwise it calls the
 * first that can take the call.
 */
final class MergeableCluster implements Cluster {
  @Override
  public <T> Invoker<T> join(Directory<T> directory) {
    return new Merging<>(directory);
  }

  private static final class Merging<T> extends BuiltInInvoker<T> {
    private final PerMethod<String, Merge> merges;
    private final StormLog gaps =
        new StormLog(LoggerFactory.getLogger(MergeableCluster.class), environment().clock());

    Merging(Directory<T> directory) {
      super(directory);
      SnapshotDirectory<T> own = SnapshotDirectory.of(directory);
      var mergers = environment().extensions();
      merges =
          new PerMethod<>(
              Settings.MERGER,
              own.service(),
              own.settings(),
              (method, merger) -> Merge.of(merger, own.service().resultOf(method), mergers));
    }

    @Override
    protected CompletableFuture<Result> doInvokeAsync(Invocation invocation) {
      List<Invoker<T>> groups = list(invocation);
      MethodSettings settings = settings(invocation);
      Merge merge = merges.get(invocation.method(), settings);
      if (merge == null) {
        var inOrder = new ArrayList<>(groups.stream().filter(Invoker::isAvailable).toList());
        groups.stream().filter(group -> !inOrder.contains(group)).forEach(inOrder::add);
        return Branch.callInTurn(getDirectory(), inOrder, Reach.PARTIAL, invocation);
      }
      CallRecord.mayOverlap(invocation, CallRecord.Overlap.POSSIBLE);
      List<CompletableFuture<Result>> calls =
          groups.stream().map(group -> attempt(group, invocation)).toList();
      var outcome = new CallFuture();
      var pending = new AtomicInteger(calls.size());
      for (CompletableFuture<Result> call : calls) {
        outcome.waitFor(
            call,
            (result, failure) -> {
              if (pending.decrementAndGet() == 0) {
                outcome.succeed(combine(invocation, groups, calls, merge));
              }
            });
      }
      return outcome;
    }

    @Override
    public void destroy() {
      super.destroy();
      gaps.flush();
    }

    private Result combine(
        Invocation invocation,
        List<Invoker<T>> groups,
        List<CompletableFuture<Result>> calls,
        Merge merge) {
      MethodSettings settings = settings(invocation);
      var values = new ArrayList<@Nullable Object>();
      var attachments = new HashMap<String, Object>();
      Supplier<Result> firstTrouble = null;
      RpcException nobody = null;
      var missing = new ArrayList<String>();
      for (int i = 0; i < calls.size(); i++) {
        Invoker<T> group = groups.get(i);
        Supplier<Result> trouble = null;
        try {
          Result result = calls.get(i).join();
          if (result.hasException()) {
            trouble = () -> result;
            missing.add(group + ", which threw " + Text.of(result.getException()));
          } else {
            values.add(result.getValue());
            attachments.putAll(result.getAttachments());
          }
        } catch (CompletionException e) {
          RpcException failure = RpcException.from(e);
          missing.add(group + ": " + failure.getMessage());
          if (failure.isForbidden() || failure.isNoInvokerAvailableAfterFilter()) {
            nobody = failure;
          } else {
            trouble =
                () -> {
                  throw groupFailed(group, failure, groups.size(), settings);
                };
          }
        }
        firstTrouble = firstTrouble == null ? trouble : firstTrouble;
      }
      if (firstTrouble != null && (values.isEmpty() || !settings.get(Settings.MERGER_PARTIAL))) {
        return firstTrouble.get();
      }
      if (values.isEmpty()) {
        throw requireNonNull(nobody);
      }
      if (!missing.isEmpty()) {
        gaps.warn(
            () ->
                "Merged " + invocation + " without " + Text.printable(String.join("; ", missing)));
      }
      return Result.of(merge.apply(values, invocation)).withAttachments(attachments);
    }

    private static RpcException groupFailed(
        Invoker<?> group, RpcException failure, int groups, MethodSettings settings) {
      // Other groups may have run, whatever became of this one.
      boolean othersMayHaveRun = groups > 1 && failure.getKind().didNotRun();
      return new RpcException(
          failure.getCode(),
          othersMayHaveRun ? FailureKind.OUTCOME_UNKNOWN : failure.getKind(),
          "Nothing to merge from %s, with %s: %s"
              .formatted(group, settings.explain(Settings.MERGER_PARTIAL), failure.getMessage()),
          failure,
          failure.getAttempts());
    }
  }
}
