package org.apache.dubbo.common.logger;

/** A logger whose warnings and errors may carry a code. */
public interface ErrorTypeAwareLogger extends Logger {
  void warn(String code, String cause, String details, String message);

  void warn(String code, String cause, String details, String message, Throwable thrown);

  void error(String code, String cause, String details, String message);

  void error(String code, String cause, String details, String message, Throwable thrown);
}
