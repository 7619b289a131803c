package com.alibaba.dubbo.rpc;

import org.apache.dubbo.rpc.AppResponse;
import org.jspecify.annotations.Nullable;

/** A result that a filter makes. */
public class RpcResult extends AppResponse implements Result {
  private static final long serialVersionUID = 1;

  public RpcResult() {}

  public RpcResult(@Nullable Object value) {
    super(value);
  }

  public RpcResult(@Nullable Throwable exception) {
    super(exception);
  }
}
