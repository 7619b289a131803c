package org.apache.dubbo.rpc.cluster.loadbalance;

import io.covey.compat.internal.cluster.Balancers;
import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.utils.CollectionUtils;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.cluster.LoadBalance;
import org.apache.dubbo.rpc.support.RpcUtils;
import org.jspecify.annotations.Nullable;

/** The base of a balancer. */
public abstract class AbstractLoadBalance implements LoadBalance {
  @Override
  public <T> @Nullable Invoker<T> select(
      List<Invoker<T>> invokers, URL url, Invocation invocation) {
    return CollectionUtils.size(invokers) > 1
        ? doSelect(invokers, url, invocation)
        : CollectionUtils.first(invokers);
  }

  /** Picks one of two or more. */
  protected abstract <T> @Nullable Invoker<T> doSelect(
      List<Invoker<T>> invokers, URL url, Invocation invocation);

  /** The provider's weight, which is less while it warms up. */
  protected int getWeight(Invoker<?> invoker, Invocation invocation) {
    return Balancers.weightOf(invoker, RpcUtils.getMethodName(invocation));
  }
}
