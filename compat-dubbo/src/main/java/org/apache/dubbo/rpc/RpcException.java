package org.apache.dubbo.rpc;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A call failed. It is Covey's exception too, which also tells how far the call got. */
public class RpcException extends io.covey.rpc.RpcException {
  public static final int ROUTER_CACHE_NOT_BUILD = 10;

  private static final long serialVersionUID = 1;

  public RpcException() {
    this(UNKNOWN_EXCEPTION);
  }

  public RpcException(@Nullable String message) {
    this(UNKNOWN_EXCEPTION, message);
  }

  public RpcException(@Nullable Throwable cause) {
    this(UNKNOWN_EXCEPTION, cause);
  }

  public RpcException(@Nullable String message, @Nullable Throwable cause) {
    this(UNKNOWN_EXCEPTION, message, cause);
  }

  public RpcException(int code) {
    this(code, (String) null);
  }

  public RpcException(int code, @Nullable String message) {
    super(message, code);
  }

  public RpcException(int code, @Nullable Throwable cause) {
    this(code, Objects.toString(cause, null), cause);
  }

  public RpcException(int code, @Nullable String message, @Nullable Throwable cause) {
    super(message, code);
    initCause(cause);
  }

  public void setCode(int code) {
    replaceCode(code);
  }

  public boolean isAuthorization() {
    return getCode() == AUTHORIZATION_EXCEPTION;
  }

  public boolean isValidation() {
    return getCode() == VALIDATION_EXCEPTION;
  }
}
