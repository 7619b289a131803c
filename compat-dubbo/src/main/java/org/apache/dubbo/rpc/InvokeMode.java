package org.apache.dubbo.rpc;

/** How the caller gets its outcome. */
public enum InvokeMode {
  /** It waits. */
  SYNC,
  /** From {@link RpcContext#getCompletableFuture}. */
  ASYNC,
  /** The method returns a future. */
  FUTURE
}
