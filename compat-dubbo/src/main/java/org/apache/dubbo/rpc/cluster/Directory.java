package org.apache.dubbo.rpc.cluster;

import java.util.List;
import org.apache.dubbo.common.Node;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.RpcException;

/**
 * The live list of a reference's providers. Only Covey implements it.
 *
 * @param <T> the service interface
 */
public interface Directory<T> extends Node {
  Class<T> getInterface();

  /**
   * The providers that routing allows for this call; never empty.
   *
   * @throws RpcException if there is none
   */
  List<Invoker<T>> list(Invocation invocation) throws RpcException;

  /** All providers, before routing. */
  List<Invoker<T>> getAllInvokers();

  /** The reference's URL with the settings in force, as {@link #getUrl} is too. */
  URL getConsumerUrl();

  boolean isDestroyed();

  default boolean isEmpty() {
    return getAllInvokers().isEmpty();
  }
}
