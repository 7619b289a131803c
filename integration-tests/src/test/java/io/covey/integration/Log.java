package io.covey.integration;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.slf4j.LoggerFactory;

/** What Covey logs while it is open, stack traces included. */
final class Log extends AppenderBase<ILoggingEvent> implements AutoCloseable {
  private final Logger logger = (Logger) LoggerFactory.getLogger("io.covey");
  private final Queue<String> lines = new ConcurrentLinkedQueue<>();

  Log() {
    start();
    logger.addAppender(this);
  }

  @Override
  protected void append(ILoggingEvent event) {
    lines.add(
        event.getFormattedMessage()
            + ThrowableProxyUtil.asString(event.getThrowableProxy())
            + '\n');
  }

  String text() {
    return String.join("", lines);
  }

  @Override
  public void close() {
    logger.detachAppender(this);
  }
}
