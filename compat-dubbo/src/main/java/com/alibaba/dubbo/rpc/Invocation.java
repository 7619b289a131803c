package com.alibaba.dubbo.rpc;

import org.jspecify.annotations.Nullable;

/** The older name of {@link org.apache.dubbo.rpc.Invocation}. */
public interface Invocation extends org.apache.dubbo.rpc.Invocation {
  @Override
  @Nullable Invoker<?> getInvoker();
}
