package org.apache.dubbo.rpc.cluster.support;

import static java.util.Objects.requireNonNull;

import io.covey.compat.internal.cluster.DirectoryView;
import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.utils.CollectionUtils;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.RpcException;
import org.apache.dubbo.rpc.cluster.Cluster;
import org.apache.dubbo.rpc.cluster.ClusterInvoker;
import org.apache.dubbo.rpc.cluster.Directory;
import org.apache.dubbo.rpc.cluster.LoadBalance;
import org.apache.dubbo.rpc.support.RpcUtils;
import org.jspecify.annotations.Nullable;

/**
 * The base of a strategy for one reference. {@link #doInvoke} runs on the caller's thread. For an
 * asynchronous call, attempts return while they are pending, so it sees only failures to send.
 *
 * <p>The built-in subclasses, such as {@link FailoverClusterInvoker}, run Covey's strategies. They
 * keep to the providers and the balancer that {@code doInvoke} is given, and work through {@link
 * #list}, {@link #select} and {@link #invokeWithContext}, which a subclass can override.
 *
 * @param <T> the service interface
 */
public abstract class AbstractClusterInvoker<T> implements ClusterInvoker<T> {
  protected Directory<T> directory;

  private volatile boolean destroyed;
  private @Nullable SteeredStrategy<T> builtIn;

  /** Takes the directory that was passed to {@link Cluster#join}. */
  public AbstractClusterInvoker(Directory<T> directory) {
    this.directory = requireNonNull(directory, "directory");
  }

  /** Joins Covey's strategy of this name, which lives as long as this one. */
  final SteeredStrategy<T> steer(String name) {
    builtIn = new SteeredStrategy<>(name, this);
    return builtIn;
  }

  @Override
  public Result invoke(Invocation invocation) throws RpcException {
    checkWhetherDestroyed();
    List<Invoker<T>> invokers = list(invocation);
    checkInvokers(invokers, invocation);
    if (builtIn != null) {
      builtIn.listed(invocation, invokers);
    }
    return doInvoke(invocation, invokers, initLoadBalance(invokers, invocation));
  }

  /**
   * Makes one call. It is called on many threads at once.
   *
   * @param invokers the providers that routing allows; never empty
   */
  protected abstract Result doInvoke(
      Invocation invocation, List<Invoker<T>> invokers, LoadBalance loadbalance)
      throws RpcException;

  /** A fresh list of the providers that routing allows. */
  protected List<Invoker<T>> list(Invocation invocation) throws RpcException {
    return getDirectory().list(invocation);
  }

  /** The balancer that is configured for the call's method. */
  protected LoadBalance initLoadBalance(List<Invoker<T>> invokers, Invocation invocation) {
    return DirectoryView.of(getDirectory()).balancerOf(invocation);
  }

  /**
   * The sticky provider if there is one, else the balancer's pick; null if there are no candidates.
   * Those that are available and have not been tried come first.
   */
  protected @Nullable Invoker<T> select(
      LoadBalance balancer,
      Invocation invocation,
      List<Invoker<T>> candidates,
      @Nullable List<Invoker<T>> tried)
      throws RpcException {
    return CollectionUtils.isEmpty(candidates)
        ? null
        : DirectoryView.of(getDirectory())
            .select(balancer, invocation, candidates, tried == null ? List.of() : tried);
  }

  /** Makes one attempt. */
  protected Result invokeWithContext(Invoker<T> invoker, Invocation invocation) {
    return invoker.invoke(invocation);
  }

  /** The same, on any thread: an invocation needs no help to change threads. */
  protected Result invokeWithContextAsync(Invoker<T> invoker, Invocation invocation, URL consumer) {
    return invoker.invoke(invocation);
  }

  /** Throws an {@link RpcException} with code 6 if the list is empty. */
  protected void checkInvokers(List<Invoker<T>> invokers, Invocation invocation) {
    if (CollectionUtils.isEmpty(invokers)) {
      throw new RpcException(
          RpcException.NO_INVOKER_AVAILABLE_AFTER_FILTER,
          "No provider is left for "
              + invocation.getServiceName()
              + '.'
              + RpcUtils.getMethodName(invocation));
    }
  }

  /** Throws an {@link RpcException} if the reference has been closed. */
  protected void checkWhetherDestroyed() {
    if (isDestroyed()) {
      throw new RpcException("The reference to " + getUrl().getServiceKey() + " is closed");
    }
  }

  @Override
  public Directory<T> getDirectory() {
    return directory;
  }

  @Override
  public Class<T> getInterface() {
    return getDirectory().getInterface();
  }

  @Override
  public URL getUrl() {
    return getDirectory().getConsumerUrl();
  }

  @Override
  public boolean isAvailable() {
    return !isDestroyed() && getDirectory().isAvailable();
  }

  @Override
  public boolean isDestroyed() {
    return destroyed;
  }

  /** Refuses further calls. The directory is shared with other strategies, and is left alone. */
  @Override
  public void destroy() {
    destroyed = true;
    if (builtIn != null) {
      builtIn.destroy();
    }
  }
}
