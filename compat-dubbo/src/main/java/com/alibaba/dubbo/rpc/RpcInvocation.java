package com.alibaba.dubbo.rpc;

import org.jspecify.annotations.Nullable;

/** The older name of {@link org.apache.dubbo.rpc.RpcInvocation}. */
public class RpcInvocation extends org.apache.dubbo.rpc.RpcInvocation implements Invocation {
  private static final long serialVersionUID = 1;

  /** A copy with attachments of its own. */
  public RpcInvocation(Invocation original) {
    super(original);
  }

  RpcInvocation(
      org.apache.dubbo.rpc.Invocation original, org.apache.dubbo.rpc.@Nullable Invoker<?> invoker) {
    super(original, invoker);
  }

  @Override
  public @Nullable Invoker<?> getInvoker() {
    org.apache.dubbo.rpc.Invoker<?> invoker = super.getInvoker();
    return invoker == null ? null : new OlderInvoker<>(invoker);
  }
}
