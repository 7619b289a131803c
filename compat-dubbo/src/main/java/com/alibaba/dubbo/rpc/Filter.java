package com.alibaba.dubbo.rpc;

/** The older name of {@link org.apache.dubbo.rpc.Filter}, with the older types. */
public interface Filter extends org.apache.dubbo.rpc.Filter {
  Result invoke(Invoker<?> invoker, Invocation invocation) throws RpcException;

  @Override
  default org.apache.dubbo.rpc.Result invoke(
      org.apache.dubbo.rpc.Invoker<?> invoker, org.apache.dubbo.rpc.Invocation invocation)
      throws org.apache.dubbo.rpc.RpcException {
    Result result = invoke(new OlderInvoker<>(invoker), new OlderInvocation(invocation));
    return result instanceof OlderResult passed ? passed.newer : result;
  }
}
