package io.covey.cluster.internal;

import io.covey.cluster.Cluster;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.internal.call.Futures;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.URL;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Hands each call to the strategy that is set for its method at that moment. A strategy is joined
 * on first use and kept, so that its pending work outlives a change of {@code cluster}.
 *
 * @param <T> the service interface
 */
final class StrategySwitch<T> implements Invoker<T> {
  private final SnapshotDirectory<T> directory;
  private final Map<Cluster, Invoker<T>> joined = new ConcurrentHashMap<>();
  private volatile boolean destroyed;

  StrategySwitch(SnapshotDirectory<T> directory) {
    this.directory = directory;
  }

  /** Joins the strategies that are set now, so that one that cannot start fails start-up. */
  void joinConfigured(ServiceDescriptor<T> service) {
    service.methodNames().forEach(this::strategyOf);
  }

  private Invoker<T> strategyOf(String method) {
    Cluster cluster = directory.settings().of(method).cluster();
    Invoker<T> strategy = joined.get(cluster);
    if (strategy == null) {
      strategy = joined.computeIfAbsent(cluster, unused -> cluster.join(directory));
      if (destroyed) {
        strategy.destroy();
      }
    }
    return strategy;
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    return Futures.invoke(strategyOf(invocation.getMethodName()), invocation);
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
    joined.values().forEach(Invoker::destroy);
    directory.destroy();
  }
}
