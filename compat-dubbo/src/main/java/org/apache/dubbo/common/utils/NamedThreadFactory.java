package org.apache.dubbo.common.utils;

import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes threads that are named {@code <prefix>-thread-<number>}. */
public class NamedThreadFactory implements ThreadFactory {
  private static final AtomicInteger FACTORIES = new AtomicInteger();

  private final AtomicInteger next = new AtomicInteger(1);
  private final String prefix;
  private final boolean daemon;

  public NamedThreadFactory() {
    this("pool-" + FACTORIES.incrementAndGet());
  }

  public NamedThreadFactory(String prefix) {
    this(prefix, false);
  }

  public NamedThreadFactory(String prefix, boolean daemon) {
    this.prefix = prefix;
    this.daemon = daemon;
  }

  @Override
  public Thread newThread(Runnable task) {
    var thread = new Thread(task, prefix + "-thread-" + next.getAndIncrement());
    thread.setDaemon(daemon);
    return thread;
  }

  /** The number of the next thread. */
  public AtomicInteger getThreadNum() {
    return next;
  }
}
