package io.covey.compat.internal.cluster;

import io.covey.cluster.internal.context.Selector;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.strategy.BuiltInInvoker;
import io.covey.compat.internal.call.BridgedInvocation;
import io.covey.compat.internal.call.Failures;
import io.covey.compat.internal.call.InvokerView;
import io.covey.compat.internal.call.UrlView;
import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.cluster.Directory;
import org.apache.dubbo.rpc.cluster.LoadBalance;
import org.apache.dubbo.rpc.support.RpcUtils;

/**
 * One of Covey's directories as Dubbo's.
 *
 * @param <T> the service interface
 */
public final class DirectoryView<T> implements Directory<T> {
  private final SnapshotDirectory<T> covey;
  private volatile boolean destroyed;

  /** A strategy that extends broadcast has to reach all, under whatever name it goes. */
  private volatile boolean broadcasts;

  DirectoryView(io.covey.cluster.Directory<T> covey) {
    this.covey = SnapshotDirectory.of(covey);
  }

  public static <T> DirectoryView<T> of(Directory<T> directory) {
    if (directory instanceof DirectoryView<T> own) {
      return own;
    }
    throw new IllegalArgumentException(
        "Expected the directory that was passed to join, but got " + directory.getClass());
  }

  /** Covey's own strategy of this name. */
  public BuiltInInvoker<T> joinBuiltIn(String name) {
    if (name.equals("broadcast")) {
      broadcasts = true;
    }
    return (BuiltInInvoker<T>)
        covey
            .environment()
            .extensions()
            .of(io.covey.cluster.Cluster.class)
            .builtIn(name)
            .join(covey);
  }

  public LoadBalance balancerOf(Invocation invocation) {
    return Balancers.toDubbo(covey.settings().of(RpcUtils.getMethodName(invocation)).balancer());
  }

  /** Chooses as Covey's strategies do. */
  public Invoker<T> select(
      LoadBalance balancer,
      Invocation invocation,
      List<Invoker<T>> candidates,
      List<Invoker<T>> tried) {
    io.covey.rpc.Invocation call = BridgedInvocation.toCovey(invocation);
    var request =
        new Selector.Request<T>(
            covey,
            Balancers.toCovey(balancer),
            covey.settings().of(call.getMethodName()),
            call,
            ProviderView.toCovey(candidates),
            tried.stream().<io.covey.rpc.Invoker<T>>map(ProviderView::toCovey).toList());
    return ProviderView.toDubbo(covey.reference().selector().select(request));
  }

  @Override
  public List<Invoker<T>> list(Invocation invocation) {
    io.covey.rpc.Invocation call = BridgedInvocation.toCovey(invocation);
    try {
      return ProviderView.toDubbo(broadcasts ? covey.listAll(call) : covey.list(call));
    } catch (io.covey.rpc.RpcException nobody) {
      throw Failures.toDubbo(nobody);
    }
  }

  @Override
  public List<Invoker<T>> getAllInvokers() {
    return ProviderView.toDubbo(covey.getAllInvokers());
  }

  @Override
  public Class<T> getInterface() {
    return InvokerView.interfaceOf(covey.getInterface());
  }

  @Override
  public URL getUrl() {
    return new UrlView(covey.getUrl());
  }

  @Override
  public URL getConsumerUrl() {
    return getUrl();
  }

  @Override
  public boolean isAvailable() {
    return !destroyed && covey.isAvailable();
  }

  @Override
  public boolean isDestroyed() {
    return destroyed;
  }

  /** The reference lets go of the providers itself, once all its strategies have ended. */
  @Override
  public void destroy() {
    destroyed = true;
  }
}
