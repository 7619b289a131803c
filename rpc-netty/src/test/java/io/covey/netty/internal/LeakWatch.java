package io.covey.netty.internal;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.netty.buffer.ByteBufAllocator;
import io.netty.util.ResourceLeakDetector;
import java.util.List;
import org.slf4j.LoggerFactory;

/** Netty only logs a leak, and only at an allocation after a collection. This provokes both. */
final class LeakWatch {
  private final ListAppender<ILoggingEvent> reports = new ListAppender<>();
  private final ch.qos.logback.classic.Logger logger =
      (ch.qos.logback.classic.Logger) LoggerFactory.getLogger(ResourceLeakDetector.class);

  LeakWatch() {
    reports.start();
    logger.addAppender(reports);
  }

  List<String> stop() {
    System.gc();
    ByteBufAllocator.DEFAULT.ioBuffer().release();
    logger.detachAppender(reports);
    return reports.list.stream()
        .map(ILoggingEvent::getFormattedMessage)
        .filter(message -> message.contains("LEAK"))
        .toList();
  }
}
