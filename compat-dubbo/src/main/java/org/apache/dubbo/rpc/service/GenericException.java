package org.apache.dubbo.rpc.service;

import org.apache.dubbo.common.utils.StringUtils;
import org.jspecify.annotations.Nullable;

/** What a service method threw, told by name, since a generic caller may lack the class. */
public class GenericException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final @Nullable String exceptionClass;
  private final @Nullable String exceptionMessage;

  public GenericException() {
    this((String) null);
  }

  public GenericException(@Nullable String exceptionMessage) {
    this(null, exceptionMessage);
  }

  public GenericException(@Nullable String exceptionClass, @Nullable String exceptionMessage) {
    this(exceptionMessage, null, exceptionClass, exceptionMessage);
  }

  public GenericException(Throwable thrown) {
    this(StringUtils.toString(thrown), null, thrown.getClass().getName(), thrown.getMessage());
  }

  public GenericException(
      @Nullable String message,
      @Nullable Throwable cause,
      @Nullable String exceptionClass,
      @Nullable String exceptionMessage) {
    super(message, cause);
    this.exceptionClass = exceptionClass;
    this.exceptionMessage = exceptionMessage;
  }

  public @Nullable String getExceptionClass() {
    return exceptionClass;
  }

  public @Nullable String getExceptionMessage() {
    return exceptionMessage;
  }
}
