package com.alibaba.dubbo.rpc;

import com.alibaba.dubbo.common.URL;

/**
 * The older name of {@link org.apache.dubbo.rpc.Invoker}.
 *
 * @param <T> the service interface
 */
public interface Invoker<T> extends org.apache.dubbo.rpc.Invoker<T> {
  Result invoke(Invocation invocation) throws RpcException;

  @Override
  default org.apache.dubbo.rpc.Result invoke(org.apache.dubbo.rpc.Invocation invocation)
      throws org.apache.dubbo.rpc.RpcException {
    return invoke(new OlderInvocation(invocation));
  }

  @Override
  URL getUrl();
}
