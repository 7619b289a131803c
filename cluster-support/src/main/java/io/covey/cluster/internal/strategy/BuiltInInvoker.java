package io.covey.cluster.internal.strategy;

import io.covey.cluster.Directory;
import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.context.Selector;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.provider.ProviderList;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.strategy.AsyncClusterInvoker;
import io.covey.internal.call.Futures;
import io.covey.internal.concurrent.Environment;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The base of Covey's own strategies. It opens to them what users' strategies reach as protected
 * members, and adds the reference's settings and counters.
 *
 * @param <T> the service interface
 */
public abstract class BuiltInInvoker<T> extends AsyncClusterInvoker<T> {
  private final SnapshotDirectory<T> snapshots;
  private volatile @Nullable Steering<T> steering;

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
    Steering<T> steered = steering;
    return steered == null ? super.list(invocation) : steered.list(invocation);
  }

  /** Hands listing, choosing and calling providers to other code, from now on. */
  public final void steerBy(Steering<T> steering) {
    this.steering = steering;
  }

  /** Makes one attempt. */
  public final CompletableFuture<Result> attempt(Invoker<T> provider, Invocation invocation) {
    Steering<T> steered = steering;
    return steered == null
        ? Futures.invoke(provider, invocation)
        : Futures.guard(() -> steered.attempt(provider, invocation));
  }

  /**
   * The providers that may take an attempt and pass the test, listed afresh; empty if none passes.
   *
   * @param test null for all
   * @throws RpcException if routing leaves nobody
   */
  public List<Invoker<T>> candidates(Invocation invocation, @Nullable Predicate<Invoker<T>> test) {
    List<Invoker<T>> found = narrow(list(invocation), test);
    return found.isEmpty() && test != null ? standIn(invocation, test) : found;
  }

  /** One from outside the {@code subset} that passes the test, or none. */
  final List<Invoker<T>> standIn(Invocation invocation, Predicate<Invoker<T>> test) {
    return steering == null ? snapshots.standIn(invocation, test) : List.of();
  }

  /**
   * Like {@link #candidates}, but looks in the reference's other registries and groups too. A
   * strategy that hides failures needs that, since the branch above it never hears that a call
   * should move on.
   */
  protected final List<Invoker<T>> candidatesAnywhere(
      Invocation invocation, @Nullable Predicate<Invoker<T>> test) {
    List<Invoker<T>> found = List.of();
    for (SnapshotDirectory<T> each : snapshots.bestWithStandIns(invocation)) {
      List<Invoker<T>> own =
          narrow(each == snapshots ? list(invocation) : each.list(invocation), test);
      if (own.stream().anyMatch(Invoker::isAvailable)) {
        return own;
      }
      found = found.isEmpty() ? own : found;
    }
    return found;
  }

  private List<Invoker<T>> narrow(List<Invoker<T>> all, @Nullable Predicate<Invoker<T>> test) {
    return test == null ? all : ProviderList.filter(all, test);
  }

  /** Chooses among the candidates, of which there is at least one. */
  public Invoker<T> select(
      Invocation invocation, List<Invoker<T>> candidates, Collection<Invoker<T>> tried) {
    Steering<T> steered = steering;
    return steered == null
        ? reference().selector().select(request(invocation, candidates, tried))
        : steered.select(invocation, candidates, tried);
  }

  /** Like {@link #select(Invocation, List, Collection)}, but leaves the sticky choice alone. */
  final Invoker<T> selectAnother(
      Invocation invocation, List<Invoker<T>> candidates, Collection<Invoker<T>> tried) {
    return steering == null
        ? reference().selector().selectAnother(request(invocation, candidates, tried))
        : select(invocation, candidates, tried);
  }

  private Selector.Request<T> request(
      Invocation invocation, List<Invoker<T>> candidates, Collection<Invoker<T>> tried) {
    checkWhetherDestroyed();
    MethodSettings settings = settings(invocation);
    return new Selector.Request<>(
        snapshots, settings.balancer(), settings, invocation, candidates, tried);
  }

  public final MethodSettings settings(Invocation invocation) {
    return snapshots.settings().of(invocation.getMethodName());
  }

  public final ReferenceContext<T> reference() {
    return snapshots.reference();
  }

  public final Environment environment() {
    return snapshots.environment();
  }
}
