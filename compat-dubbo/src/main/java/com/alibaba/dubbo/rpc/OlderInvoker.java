package com.alibaba.dubbo.rpc;

import com.alibaba.dubbo.common.URL;

/** An invoker for an older filter. */
record OlderInvoker<T>(org.apache.dubbo.rpc.Invoker<T> newer) implements Invoker<T> {
  @Override
  public Result invoke(Invocation invocation) {
    return new OlderResult(
        newer.invoke(invocation instanceof OlderInvocation own ? own.passedOn() : invocation));
  }

  @Override
  public Class<T> getInterface() {
    return newer.getInterface();
  }

  @Override
  public URL getUrl() {
    return new URL(newer.getUrl());
  }

  @Override
  public boolean isAvailable() {
    return newer.isAvailable();
  }

  @Override
  public void destroy() {
    newer.destroy();
  }
}
