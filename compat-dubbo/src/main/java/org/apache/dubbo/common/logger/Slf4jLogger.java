package org.apache.dubbo.common.logger;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.dubbo.common.utils.StringUtils;
import org.jspecify.annotations.Nullable;

/** Passes everything on to the SLF4J logger of the same name. */
record Slf4jLogger(org.slf4j.Logger log) implements ErrorTypeAwareLogger {
  @Override
  public void trace(String message) {
    log.trace(message);
  }

  @Override
  public void trace(String format, @Nullable Object... arguments) {
    log.trace(format, arguments);
  }

  @Override
  public void trace(Throwable thrown) {
    log.trace(thrown.getMessage(), thrown);
  }

  @Override
  public void trace(String message, Throwable thrown) {
    log.trace(message, thrown);
  }

  @Override
  public boolean isTraceEnabled() {
    return log.isTraceEnabled();
  }

  @Override
  public void debug(String message) {
    log.debug(message);
  }

  @Override
  public void debug(String format, @Nullable Object... arguments) {
    log.debug(format, arguments);
  }

  @Override
  public void debug(Throwable thrown) {
    log.debug(thrown.getMessage(), thrown);
  }

  @Override
  public void debug(String message, Throwable thrown) {
    log.debug(message, thrown);
  }

  @Override
  public boolean isDebugEnabled() {
    return log.isDebugEnabled();
  }

  @Override
  public void info(String message) {
    log.info(message);
  }

  @Override
  public void info(String format, @Nullable Object... arguments) {
    log.info(format, arguments);
  }

  @Override
  public void info(Throwable thrown) {
    log.info(thrown.getMessage(), thrown);
  }

  @Override
  public void info(String message, Throwable thrown) {
    log.info(message, thrown);
  }

  @Override
  public boolean isInfoEnabled() {
    return log.isInfoEnabled();
  }

  @Override
  public void warn(String message) {
    log.warn(message);
  }

  @Override
  public void warn(String format, @Nullable Object... arguments) {
    log.warn(format, arguments);
  }

  @Override
  public void warn(Throwable thrown) {
    log.warn(thrown.getMessage(), thrown);
  }

  @Override
  public void warn(String message, Throwable thrown) {
    log.warn(message, thrown);
  }

  @Override
  public void warn(String code, String cause, String details, String message) {
    log.warn(coded(code, cause, details, message));
  }

  @Override
  public void warn(String code, String cause, String details, String message, Throwable thrown) {
    log.warn(coded(code, cause, details, message), thrown);
  }

  @Override
  public boolean isWarnEnabled() {
    return log.isWarnEnabled();
  }

  @Override
  public void error(String message) {
    log.error(message);
  }

  @Override
  public void error(String format, @Nullable Object... arguments) {
    log.error(format, arguments);
  }

  @Override
  public void error(Throwable thrown) {
    log.error(thrown.getMessage(), thrown);
  }

  @Override
  public void error(String message, Throwable thrown) {
    log.error(message, thrown);
  }

  @Override
  public void error(String code, String cause, String details, String message) {
    log.error(coded(code, cause, details, message));
  }

  @Override
  public void error(String code, String cause, String details, String message, Throwable thrown) {
    log.error(coded(code, cause, details, message), thrown);
  }

  @Override
  public boolean isErrorEnabled() {
    return log.isErrorEnabled();
  }

  private static String coded(String code, String cause, String details, String message) {
    return message
        + Stream.of("code " + code, cause, details)
            .filter(StringUtils::isNotEmpty)
            .collect(Collectors.joining(", ", " (", ")"));
  }
}
