package org.apache.dubbo.rpc.cluster.support;

import java.util.List;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.cluster.Directory;
import org.apache.dubbo.rpc.cluster.LoadBalance;

/**
 * Covey's {@code available} for one reference. A subclass can take over its steps; see {@link
 * AbstractClusterInvoker}.
 *
 * @param <T> the service interface
 */
public class AvailableClusterInvoker<T> extends AbstractClusterInvoker<T> {
  private final SteeredStrategy<T> strategy;

  public AvailableClusterInvoker(Directory<T> directory) {
    super(directory);
    strategy = steer("available");
  }

  @Override
  public Result doInvoke(
      Invocation invocation, List<Invoker<T>> invokers, LoadBalance loadbalance) {
    return strategy.call(invocation, invokers, loadbalance);
  }
}
