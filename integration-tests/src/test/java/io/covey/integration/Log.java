package io.covey.integration;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import org.slf4j.LoggerFactory;

/** What Covey logs while it is open, stack traces included. */
final class Log extends AppenderBase<ILoggingEvent> implements AutoCloseable {
  private final Logger logger = (Logger) LoggerFactory.getLogger("io.covey");
  private final StringBuffer text = new StringBuffer();

  Log() {
    start();
    logger.addAppender(this);
  }

  @Override
  protected void append(ILoggingEvent event) {
    text.append(
        event.getFormattedMessage()
            + ThrowableProxyUtil.asString(event.getThrowableProxy())
            + '\n');
  }

  String text() {
    return text.toString();
  }

  @Override
  public void close() {
    logger.detachAppender(this);
  }
}
