package io.covey.bootstrap.internal.lifecycle;

import io.covey.internal.concurrent.ControlQueue;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.concurrent.SystemClock;
import io.covey.internal.concurrent.WorkerPool;
import io.covey.internal.extension.Extensions;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.random.RandomGenerator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The threads of one application, other than those of the wire. Each starts when first needed. */
final class Threads implements SystemClock, AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Threads.class);

  /** A last resort: each reference limits what its own calls hold. */
  private static final int MAX_CALLBACK_THREADS = 10_000;

  private static final long LINGER_MILLIS = 20;

  private final ScheduledThreadPoolExecutor timers;
  private final ExecutorService control;
  private final WorkerPool callbacks;
  private final WorkerPool blocking;

  Threads(ClassLoader classLoader) {
    timers = new ScheduledThreadPoolExecutor(1, named("covey-timer", classLoader));
    timers.setRemoveOnCancelPolicy(true);
    control = Executors.newSingleThreadExecutor(named("covey-control", classLoader));
    callbacks = new WorkerPool(MAX_CALLBACK_THREADS, named("covey-callback", classLoader));
    blocking = new WorkerPool(Integer.MAX_VALUE, named("covey-blocking", classLoader));
  }

  private static ThreadFactory named(String name, ClassLoader classLoader) {
    var count = new AtomicInteger();
    return task -> {
      var thread = new Thread(task, name + '-' + count.incrementAndGet());
      thread.setDaemon(true);
      thread.setContextClassLoader(classLoader);
      thread.setUncaughtExceptionHandler((t, e) -> log.error("A task on {} failed", name, e));
      return thread;
    };
  }

  Environment environment(Extensions extensions, int backlogBytes) {
    RandomGenerator random = () -> ThreadLocalRandom.current().nextLong();
    return new Environment(
        this, random, callbacks, blocking, new ControlQueue(control), extensions, backlogBytes);
  }

  @Override
  public Timer schedule(Runnable task, Duration delay) {
    var scheduled = timers.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
    return () -> scheduled.cancel(false);
  }

  /**
   * Each thread ends once it has nothing left to do. A call may still depend on a timer, so those
   * keep their time.
   */
  @Override
  public void close() {
    timers.setKeepAliveTime(LINGER_MILLIS, TimeUnit.MILLISECONDS);
    timers.allowCoreThreadTimeOut(true);
    control.shutdown();
    callbacks.close();
    blocking.close();
  }
}
