package org.apache.dubbo.rpc;

import io.covey.compat.internal.call.ContextAttachments;
import io.covey.internal.call.CallContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The facts of the context that was current when it was asked for. Its attachments follow the
 * thread.
 */
public class RpcServiceContext extends RpcContext {
  RpcServiceContext() {
    super(
        CallContext.current(),
        askedIn -> ContextAttachments.outgoingOverIncoming(CallContext.current()));
  }

  @Override
  public RpcServiceContext setInvokers(@Nullable List<Invoker<?>> invokers) {
    super.setInvokers(invokers);
    return this;
  }
}
