package org.apache.dubbo.rpc.cluster.support;

import org.apache.dubbo.rpc.cluster.Directory;
import org.apache.dubbo.rpc.cluster.support.wrapper.AbstractCluster;

/** Covey's {@code available}, to name or to extend. */
public class AvailableCluster extends AbstractCluster {
  public static final String NAME = "available";

  @Override
  public <T> AbstractClusterInvoker<T> doJoin(Directory<T> directory) {
    return new AvailableClusterInvoker<>(directory);
  }
}
