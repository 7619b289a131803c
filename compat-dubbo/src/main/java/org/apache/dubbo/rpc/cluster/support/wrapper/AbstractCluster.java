package org.apache.dubbo.rpc.cluster.support.wrapper;

import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.RpcException;
import org.apache.dubbo.rpc.cluster.Cluster;
import org.apache.dubbo.rpc.cluster.Directory;
import org.apache.dubbo.rpc.cluster.support.AbstractClusterInvoker;

/** The base of a strategy; see {@link AbstractClusterInvoker}. */
public abstract class AbstractCluster implements Cluster {
  @Override
  public <T> Invoker<T> join(Directory<T> directory, boolean buildFilterChain) throws RpcException {
    return doJoin(directory);
  }

  /** Makes the strategy's invoker for one reference. */
  protected abstract <T> AbstractClusterInvoker<T> doJoin(Directory<T> directory)
      throws RpcException;
}
