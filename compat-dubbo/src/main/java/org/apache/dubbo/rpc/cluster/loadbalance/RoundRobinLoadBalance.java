package org.apache.dubbo.rpc.cluster.loadbalance;

import io.covey.compat.internal.cluster.Balancers;
import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;

/** Covey's {@code roundrobin}, to name, to extend or to fall back on. */
public class RoundRobinLoadBalance extends AbstractLoadBalance {
  public static final String NAME = "roundrobin";

  @Override
  protected <T> Invoker<T> doSelect(List<Invoker<T>> invokers, URL url, Invocation invocation) {
    return Balancers.selectWithBuiltIn(NAME, invokers, invocation);
  }
}
