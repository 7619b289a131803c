package io.covey.cluster.internal.strategy;

import io.covey.cluster.Directory;
import io.covey.cluster.internal.context.AttemptBudget;
import io.covey.cluster.internal.context.ReferenceCounters;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.strategy.AsyncClusterInvoker;
import io.covey.internal.concurrent.Environment;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import java.util.List;

/**
 * The base of Covey's own strategies. It opens to them what users' strategies reach as protected
 * members, and adds the reference's settings and counters.
 *
 * @param <T> the service interface
 */
public abstract class BuiltInInvoker<T> extends AsyncClusterInvoker<T> {
  private final SnapshotDirectory<T> snapshots;

  protected BuiltInInvoker(Directory<T> directory) {
    super(directory);
    this.snapshots = SnapshotDirectory.of(directory);
  }

  @Override
  public final SnapshotDirectory<T> getDirectory() {
    return snapshots;
  }

  @Override
  public final List<Invoker<T>> list(Invocation invocation) {
    return super.list(invocation);
  }

  /** Chooses among the candidates with the method's balancer. */
  public final Invoker<T> select(
      Invocation invocation, List<Invoker<T>> candidates, List<Invoker<T>> tried) {
    checkWhetherDestroyed();
    return select(getLoadBalance(invocation), invocation, candidates, tried);
  }

  public final MethodSettings settings(Invocation invocation) {
    return snapshots.settings().of(invocation.getMethodName());
  }

  public final AttemptBudget retryBudget() {
    return snapshots.retryBudget();
  }

  public final ReferenceCounters counters() {
    return snapshots.counters();
  }

  public final Environment environment() {
    return snapshots.environment();
  }
}
