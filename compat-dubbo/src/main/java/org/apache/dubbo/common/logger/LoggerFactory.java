package org.apache.dubbo.common.logger;

/** Makes loggers. */
public class LoggerFactory {
  private LoggerFactory() {}

  public static Logger getLogger(Class<?> owner) {
    return getErrorTypeAwareLogger(owner);
  }

  public static Logger getLogger(String name) {
    return getErrorTypeAwareLogger(name);
  }

  public static ErrorTypeAwareLogger getErrorTypeAwareLogger(Class<?> owner) {
    return getErrorTypeAwareLogger(owner.getName());
  }

  public static ErrorTypeAwareLogger getErrorTypeAwareLogger(String name) {
    return new Slf4jLogger(org.slf4j.LoggerFactory.getLogger(name));
  }
}
