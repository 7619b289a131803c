package org.apache.dubbo.rpc.cluster.support;

import org.apache.dubbo.rpc.cluster.Directory;
import org.apache.dubbo.rpc.cluster.support.wrapper.AbstractCluster;

/** Covey's {@code failfast}, to name or to extend. */
public class FailfastCluster extends AbstractCluster {
  public static final String NAME = "failfast";

  @Override
  public <T> AbstractClusterInvoker<T> doJoin(Directory<T> directory) {
    return new FailfastClusterInvoker<>(directory);
  }
}
