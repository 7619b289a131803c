package org.apache.dubbo.rpc.cluster;

import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.RpcException;

/** A strategy, chosen by {@code cluster="name"}. One instance serves all references. */
public interface Cluster {
  String DEFAULT = "failover";

  /**
   * Makes the directory's providers look like one.
   *
   * @param buildFilterChain has no effect, as Covey puts the filters around every strategy itself
   */
  <T> Invoker<T> join(Directory<T> directory, boolean buildFilterChain) throws RpcException;
}
