package org.apache.dubbo.rpc.cluster;

import org.apache.dubbo.rpc.Invoker;

/**
 * A strategy for one reference.
 *
 * @param <T> the service interface
 */
public interface ClusterInvoker<T> extends Invoker<T> {
  Directory<T> getDirectory();

  boolean isDestroyed();
}
