package io.covey.cluster.strategy;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.Cluster;
import io.covey.cluster.Directory;
import io.covey.cluster.LoadBalance;
import io.covey.cluster.internal.context.Selector;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The base of a strategy that holds no thread while it waits. One implementation serves blocking
 * and asynchronous calls alike. It is called on many threads at once.
 *
 * @param <T> the service interface
 */
public abstract class AsyncClusterInvoker<T> implements Invoker<T> {
  /** The directory that this strategy was joined to. */
  protected final Directory<T> directory;

  private final SnapshotDirectory<T> snapshots;

  private volatile boolean destroyed;

  /** Takes the directory that was passed to {@link Cluster#join}. */
  protected AsyncClusterInvoker(Directory<T> directory) {
    this.directory = directory;
    this.snapshots = SnapshotDirectory.of(directory);
  }

  /** Makes one call, without blocking. What it throws fails the call. */
  protected abstract CompletableFuture<Result> doInvokeAsync(Invocation invocation);

  @Override
  public final CompletableFuture<Result> invokeAsync(Invocation invocation) {
    try {
      checkWhetherDestroyed();
      return requireNonNull(
          doInvokeAsync(invocation), () -> getClass().getName() + " returned no future");
    } catch (RuntimeException e) {
      return CompletableFuture.failedFuture(RpcException.from(e));
    }
  }

  /**
   * A fresh list of the providers that routing allows; never empty.
   *
   * @throws RpcException if there is none
   */
  protected List<Invoker<T>> list(Invocation invocation) {
    return directory.list(invocation);
  }

  /** The balancer that is configured for the call's method. */
  protected final LoadBalance getLoadBalance(Invocation invocation) {
    return settings(invocation).balancer();
  }

  /**
   * Chooses a provider: the sticky one if there is one, else the balancer's pick. Untried and
   * available providers come first, but one is returned even if all are tried or down.
   *
   * @param tried the providers that this call has used, or null
   * @throws RpcException if there are no candidates
   */
  protected Invoker<T> select(
      LoadBalance balancer,
      Invocation invocation,
      List<Invoker<T>> candidates,
      @Nullable List<Invoker<T>> tried) {
    checkInvokers(candidates, invocation);
    return snapshots
        .reference()
        .selector()
        .select(
            new Selector.Request<>(
                snapshots,
                balancer,
                settings(invocation),
                invocation,
                candidates,
                tried == null ? List.of() : tried));
  }

  /** Throws an {@link RpcException} with code 6 if the list is empty. */
  protected void checkInvokers(List<Invoker<T>> invokers, Invocation invocation) {
    if (invokers.isEmpty()) {
      throw new RpcException(
          RpcException.NO_INVOKER_AVAILABLE_AFTER_FILTER, "No provider is left for " + invocation);
    }
  }

  /** Throws an {@link RpcException} if the reference has been closed. */
  protected void checkWhetherDestroyed() {
    if (destroyed) {
      throw new RpcException(
          RpcException.UNKNOWN_EXCEPTION,
          FailureKind.NOT_SENT,
          "The reference to " + getUrl().getServiceKey() + " is closed",
          null);
    }
  }

  private MethodSettings settings(Invocation invocation) {
    return snapshots.settings().of(invocation.getMethodName());
  }

  /** The directory that this strategy was joined to. */
  public Directory<T> getDirectory() {
    return directory;
  }

  @Override
  public Class<T> getInterface() {
    return directory.getInterface();
  }

  /** The consumer's URL with the settings in force. */
  @Override
  public URL getUrl() {
    return directory.getUrl();
  }

  @Override
  public boolean isAvailable() {
    return !destroyed && directory.isAvailable();
  }

  /** Whether {@link #destroy} has been called. */
  public boolean isDestroyed() {
    return destroyed;
  }

  /** Refuses further calls. The directory is shared with other strategies, and is left alone. */
  @Override
  public void destroy() {
    destroyed = true;
  }
}
