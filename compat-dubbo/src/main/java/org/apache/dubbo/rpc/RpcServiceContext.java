package org.apache.dubbo.rpc;

import io.covey.compat.internal.call.ContextAttachments;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The facts of the current call. */
public class RpcServiceContext extends RpcContext {
  RpcServiceContext() {
    super(null, ContextAttachments::outgoingOverIncoming);
  }

  @Override
  public RpcServiceContext setInvokers(@Nullable List<Invoker<?>> invokers) {
    super.setInvokers(invokers);
    return this;
  }
}
