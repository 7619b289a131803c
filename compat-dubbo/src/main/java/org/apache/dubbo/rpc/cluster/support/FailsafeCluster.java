package org.apache.dubbo.rpc.cluster.support;

import org.apache.dubbo.rpc.cluster.Directory;
import org.apache.dubbo.rpc.cluster.support.wrapper.AbstractCluster;

/** Covey's {@code failsafe}, to name or to extend. */
public class FailsafeCluster extends AbstractCluster {
  public static final String NAME = "failsafe";

  @Override
  public <T> AbstractClusterInvoker<T> doJoin(Directory<T> directory) {
    return new FailsafeClusterInvoker<>(directory);
  }
}
