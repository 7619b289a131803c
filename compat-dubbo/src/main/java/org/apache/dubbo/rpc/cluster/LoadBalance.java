package org.apache.dubbo.rpc.cluster;

import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.RpcException;
import org.jspecify.annotations.Nullable;

/** Picks one provider. Chosen by {@code loadbalance="name"}; one instance serves all calls. */
public interface LoadBalance {
  <T> @Nullable Invoker<T> select(List<Invoker<T>> invokers, URL url, Invocation invocation)
      throws RpcException;
}
