package com.alibaba.dubbo.rpc;

import java.util.Map;

/**
 * An invocation for an older filter. It shares its attachments and attributes with the newer one.
 */
final class OlderInvocation extends RpcInvocation {
  private static final long serialVersionUID = 1;

  private final transient org.apache.dubbo.rpc.Invocation newer;

  OlderInvocation(org.apache.dubbo.rpc.Invocation newer) {
    super(newer, newer.getInvoker());
    this.newer = newer;
    setObjectAttachments(newer.getObjectAttachments());
  }

  @Override
  public Map<Object, Object> getAttributes() {
    return newer.getAttributes();
  }

  /**
   * What to pass on. Listeners know a call by its invocation, so that stays the same object if it
   * can.
   */
  org.apache.dubbo.rpc.Invocation passedOn() {
    if (!(newer instanceof org.apache.dubbo.rpc.RpcInvocation own)) {
      return this;
    }
    own.setMethodName(getMethodName());
    own.setParameterTypes(getParameterTypes());
    own.setArguments(getArguments());
    own.setObjectAttachments(getObjectAttachments());
    return own;
  }
}
