package io.covey.cluster.internal.branch;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.Cluster;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.internal.call.CallStep;
import io.covey.internal.concurrent.Teardown;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.URL;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Hands each call to the strategy that is set for its method at that moment. A strategy is joined
 * on first use and kept, so that its pending work outlives a change of {@code cluster}.
 *
 * @param <T> the service interface
 */
final class StrategySwitch<T> implements Invoker<T> {
  private final SnapshotDirectory<T> directory;
  private final Map<Cluster, Invoker<T>> joined = new ConcurrentHashMap<>();
  private final Function<MethodSettings, Cluster> choice;
  private volatile boolean destroyed;

  StrategySwitch(SnapshotDirectory<T> directory, Function<MethodSettings, Cluster> choice) {
    this.choice = choice;
    this.directory = directory;
  }

  void joinConfigured() {
    directory.service().methodNames().forEach(this::strategyOf);
  }

  private Invoker<T> strategyOf(String method) {
    return join(choice.apply(directory.settings().of(method)));
  }

  Invoker<T> join(Cluster cluster) {
    Invoker<T> strategy = joined.get(cluster);
    if (strategy == null) {
      strategy =
          joined.computeIfAbsent(
              cluster,
              unused ->
                  requireNonNull(
                      cluster.join(directory),
                      () -> cluster.getClass().getName() + ".join returned null"));
      if (destroyed) {
        destroyStrategy(strategy);
      }
    }
    return strategy;
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    Invoker<T> strategy = strategyOf(invocation.getMethodName());
    CallStep step = CallStep.begin(invocation);
    return step.run(strategy, () -> strategy.invokeAsync(step.invocation()));
  }

  @Override
  public Class<T> getInterface() {
    return directory.getInterface();
  }

  @Override
  public URL getUrl() {
    return directory.getUrl();
  }

  @Override
  public boolean isAvailable() {
    return !destroyed && directory.isAvailable();
  }

  @Override
  public void destroy() {
    destroyed = true;
    joined.values().forEach(StrategySwitch::destroyStrategy);
    directory.destroy();
    directory.reference().selector().forget(directory);
  }

  private static void destroyStrategy(Invoker<?> strategy) {
    Teardown.step("Destroying " + strategy.getClass().getName(), strategy::destroy);
  }
}
