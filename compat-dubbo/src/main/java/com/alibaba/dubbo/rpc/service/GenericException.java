package com.alibaba.dubbo.rpc.service;

import org.jspecify.annotations.Nullable;

/**
 * The older name of {@link org.apache.dubbo.rpc.service.GenericException}, and the class that
 * generic calls throw.
 */
public class GenericException extends org.apache.dubbo.rpc.service.GenericException {
  private static final long serialVersionUID = 1;

  public GenericException(@Nullable String exceptionClass, @Nullable String exceptionMessage) {
    super(exceptionClass, exceptionMessage);
  }

  public GenericException(Throwable thrown) {
    super(thrown);
  }

  public GenericException(
      @Nullable String message,
      @Nullable Throwable cause,
      @Nullable String exceptionClass,
      @Nullable String exceptionMessage) {
    super(message, cause, exceptionClass, exceptionMessage);
  }
}
