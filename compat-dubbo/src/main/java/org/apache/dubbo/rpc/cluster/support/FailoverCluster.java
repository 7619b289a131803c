package org.apache.dubbo.rpc.cluster.support;

import org.apache.dubbo.rpc.cluster.Directory;
import org.apache.dubbo.rpc.cluster.support.wrapper.AbstractCluster;

/** Covey's {@code failover}, to name or to extend. */
public class FailoverCluster extends AbstractCluster {
  public static final String NAME = "failover";

  @Override
  public <T> AbstractClusterInvoker<T> doJoin(Directory<T> directory) {
    return new FailoverClusterInvoker<>(directory);
  }
}
