package io.covey.netty.internal.transport;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Warnings that a peer can provoke at will: one per interval, and a count of the rest. */
public final class ThrottledLog {
  private static final long INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final Logger log;
  private final AtomicLong nextNanos = new AtomicLong(System.nanoTime());
  private final AtomicLong dropped = new AtomicLong();

  public ThrottledLog(Class<?> owner) {
    this.log = LoggerFactory.getLogger(owner);
  }

  /** Returns whether it was logged as a warning. */
  public boolean warn(String message) {
    long now = System.nanoTime();
    long next = nextNanos.get();
    if (now - next < 0 || !nextNanos.compareAndSet(next, now + INTERVAL_NANOS)) {
      dropped.incrementAndGet();
      log.debug("{}", message);
      return false;
    }
    long others = dropped.getAndSet(0);
    log.warn("{}{}", message, others == 0 ? "" : " (and " + others + " more at debug level)");
    return true;
  }
}
