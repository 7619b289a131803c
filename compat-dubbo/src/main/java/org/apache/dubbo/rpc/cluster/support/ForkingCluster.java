package org.apache.dubbo.rpc.cluster.support;

import org.apache.dubbo.rpc.cluster.Directory;
import org.apache.dubbo.rpc.cluster.support.wrapper.AbstractCluster;

/** Covey's {@code forking}, to name or to extend. */
public class ForkingCluster extends AbstractCluster {
  public static final String NAME = "forking";

  @Override
  public <T> AbstractClusterInvoker<T> doJoin(Directory<T> directory) {
    return new ForkingClusterInvoker<>(directory);
  }
}
