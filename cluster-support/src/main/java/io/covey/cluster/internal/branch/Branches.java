package io.covey.cluster.internal.branch;

import io.covey.cluster.internal.provider.Provider;
import io.covey.internal.call.Futures;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Calls over groups or registries, each of which has a strategy of its own. */
final class Branches {
  private Branches() {}

  /** Calls the first branch, and the next only if nothing was sent. The first failure is kept. */
  static <T> CompletableFuture<Result> firstThatSends(
      List<Invoker<T>> branches, Invocation invocation) {
    // A strategy such as failsafe would not let on that routing had left it nobody.
    int first =
        IntStream.range(0, branches.size())
            .filter(i -> hasRoute(branches.get(i), invocation))
            .findFirst()
            .orElse(0);
    return inTurn(branches.subList(first, branches.size()), invocation);
  }

  private static boolean hasRoute(Invoker<?> branch, Invocation invocation) {
    return !(branch instanceof Provider<?> provider
            && provider.target() instanceof StrategySwitch<?> strategy)
        || strategy.hasRoute(invocation);
  }

  private static <T> CompletableFuture<Result> inTurn(
      List<Invoker<T>> branches, Invocation invocation) {
    CompletableFuture<Result> call = Futures.invoke(branches.get(0), invocation);
    if (branches.size() == 1) {
      return call;
    }
    return call.exceptionallyCompose(
        failure ->
            !isUnsent(failure)
                ? call
                : inTurn(branches.subList(1, branches.size()), invocation)
                    .exceptionallyCompose(
                        later -> isUnsent(later) ? call : CompletableFuture.failedFuture(later)));
  }

  private static boolean isUnsent(Throwable failure) {
    return RpcException.from(failure).getKind() == FailureKind.NOT_SENT;
  }
}
