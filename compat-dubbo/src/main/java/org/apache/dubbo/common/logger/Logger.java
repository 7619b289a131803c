package org.apache.dubbo.common.logger;

import org.jspecify.annotations.Nullable;

/** Writes to SLF4J. */
public interface Logger {
  void trace(String message);

  void trace(String format, @Nullable Object... arguments);

  void trace(Throwable thrown);

  void trace(String message, Throwable thrown);

  boolean isTraceEnabled();

  void debug(String message);

  void debug(String format, @Nullable Object... arguments);

  void debug(Throwable thrown);

  void debug(String message, Throwable thrown);

  boolean isDebugEnabled();

  void info(String message);

  void info(String format, @Nullable Object... arguments);

  void info(Throwable thrown);

  void info(String message, Throwable thrown);

  boolean isInfoEnabled();

  void warn(String message);

  void warn(String format, @Nullable Object... arguments);

  void warn(Throwable thrown);

  void warn(String message, Throwable thrown);

  boolean isWarnEnabled();

  void error(String message);

  void error(String format, @Nullable Object... arguments);

  void error(Throwable thrown);

  void error(String message, Throwable thrown);

  boolean isErrorEnabled();
}
