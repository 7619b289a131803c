package io.covey.cluster.strategy;

import io.covey.cluster.Cluster;
import io.covey.cluster.Directory;
import io.covey.rpc.Invoker;

/** The base of a strategy in Dubbo's blocking style; see {@link AbstractClusterInvoker}. */
public abstract class AbstractCluster implements Cluster {
  /** A subclass needs a public constructor without parameters. */
  protected AbstractCluster() {}

  /** Makes the strategy's invoker for one reference. */
  protected abstract <T> AbstractClusterInvoker<T> doJoin(Directory<T> directory);

  @Override
  public final <T> Invoker<T> join(Directory<T> directory) {
    return doJoin(directory);
  }
}
