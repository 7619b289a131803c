package com.alibaba.dubbo.rpc;

import org.jspecify.annotations.Nullable;

/**
 * The older name of {@link org.apache.dubbo.rpc.RpcException}. A call throws it if any code on the
 * caller's stack names it.
 */
public class RpcException extends org.apache.dubbo.rpc.RpcException {
  private static final long serialVersionUID = 1;

  public RpcException() {
    super();
  }

  public RpcException(@Nullable String message) {
    super(message);
  }

  public RpcException(@Nullable Throwable cause) {
    super(cause);
  }

  public RpcException(@Nullable String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  public RpcException(int code) {
    super(code);
  }

  public RpcException(int code, @Nullable String message) {
    super(code, message);
  }

  public RpcException(int code, @Nullable Throwable cause) {
    super(code, cause);
  }

  public RpcException(int code, @Nullable String message, @Nullable Throwable cause) {
    super(code, message, cause);
  }

  /** The same as {@link #isForbidden}. */
  public boolean isForbidded() {
    return isForbidden();
  }
}
