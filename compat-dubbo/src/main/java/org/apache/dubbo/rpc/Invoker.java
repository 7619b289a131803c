package org.apache.dubbo.rpc;

import org.apache.dubbo.common.Node;

/**
 * Something that can be called: the rest of a filter chain, one provider, or a strategy.
 *
 * @param <T> the service interface
 */
public interface Invoker<T> extends Node {
  Class<T> getInterface();

  /** A blocking call has ended when this returns. An asynchronous one may still be pending. */
  Result invoke(Invocation invocation) throws RpcException;
}
