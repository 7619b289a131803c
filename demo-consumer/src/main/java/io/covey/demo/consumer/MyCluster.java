package io.covey.demo.consumer;

import io.covey.cluster.Directory;
import io.covey.cluster.LoadBalance;
import io.covey.cluster.strategy.AbstractCluster;
import io.covey.cluster.strategy.AbstractClusterInvoker;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.List;

/**
 * A strategy in Dubbo's blocking style: if the service method throws, it asks for a second opinion.
 * The file in META-INF/dubbo names it, so that a reference can say {@code cluster="mycluster"}.
 */
public final class MyCluster extends AbstractCluster {
  @Override
  protected <T> AbstractClusterInvoker<T> doJoin(Directory<T> directory) throws RpcException {
    return new AbstractClusterInvoker<T>(directory) {
      @Override
      protected Result doInvoke(
          Invocation invocation, List<Invoker<T>> invokers, LoadBalance loadbalance)
          throws RpcException {
        checkInvokers(invokers, invocation);
        Invoker<T> first = select(loadbalance, invocation, invokers, List.of());
        Result result = invokeWithContext(first, invocation);
        if (!result.hasException()) {
          return result;
        }
        Invoker<T> second = select(loadbalance, invocation, invokers, List.of(first));
        return invokeWithContext(second, invocation);
      }
    };
  }
}
