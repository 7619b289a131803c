package org.apache.dubbo.rpc.cluster.support;

import org.apache.dubbo.rpc.cluster.Directory;
import org.apache.dubbo.rpc.cluster.support.wrapper.AbstractCluster;

/** Covey's {@code broadcast}, to name or to extend. */
public class BroadcastCluster extends AbstractCluster {
  @Override
  public <T> AbstractClusterInvoker<T> doJoin(Directory<T> directory) {
    return new BroadcastClusterInvoker<>(directory);
  }
}
