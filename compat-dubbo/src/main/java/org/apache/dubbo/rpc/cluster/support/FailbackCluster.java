package org.apache.dubbo.rpc.cluster.support;

import org.apache.dubbo.rpc.cluster.Directory;
import org.apache.dubbo.rpc.cluster.support.wrapper.AbstractCluster;

/** Covey's {@code failback}, to name or to extend. */
public class FailbackCluster extends AbstractCluster {
  public static final String NAME = "failback";

  @Override
  public <T> AbstractClusterInvoker<T> doJoin(Directory<T> directory) {
    return new FailbackClusterInvoker<>(directory);
  }
}
