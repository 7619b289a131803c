package org.apache.dubbo.rpc.cluster.support;

import org.apache.dubbo.rpc.cluster.Directory;
import org.apache.dubbo.rpc.cluster.support.wrapper.AbstractCluster;

/** Covey's {@code mergeable}, to name or to extend. */
public class MergeableCluster extends AbstractCluster {
  public static final String NAME = "mergeable";

  @Override
  public <T> AbstractClusterInvoker<T> doJoin(Directory<T> directory) {
    return new MergeableClusterInvoker<>(directory);
  }
}
