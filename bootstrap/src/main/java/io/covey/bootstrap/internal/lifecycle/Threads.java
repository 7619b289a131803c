package io.covey.bootstrap.internal.lifecycle;

import io.covey.internal.concurrent.Clock;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.concurrent.WorkerPool;
import io.covey.internal.extension.Extensions;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.random.RandomGenerator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The threads of one application, other than those of the wire. Each starts when first needed. */
final class Threads implements Clock, AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Threads.class);

  /** The continuations of asynchronous calls are user code, and may block. */
  private static final int MAX_CALLBACK_THREADS = 200;

  private final ScheduledThreadPoolExecutor timers;
  private final Set<Pending> waiting = ConcurrentHashMap.newKeySet();
  private final ExecutorService control;
  private final WorkerPool callbacks;

  Threads(ClassLoader classLoader) {
    timers = new ScheduledThreadPoolExecutor(1, named("covey-timer", classLoader));
    timers.setRemoveOnCancelPolicy(true);
    control = Executors.newSingleThreadExecutor(named("covey-control", classLoader));
    callbacks = new WorkerPool(MAX_CALLBACK_THREADS, named("covey-callback", classLoader));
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

  Environment environment(Extensions extensions) {
    RandomGenerator random = () -> ThreadLocalRandom.current().nextLong();
    return new Environment(this, random, callbacks, this::control, extensions);
  }

  private void control(Runnable task) {
    try {
      control.execute(task);
    } catch (RejectedExecutionException closed) {
      log.debug("Dropped a change that came after closing", closed);
    }
  }

  @Override
  public long nanoTime() {
    return System.nanoTime();
  }

  @Override
  public long currentTimeMillis() {
    return System.currentTimeMillis();
  }

  @Override
  public Timer schedule(Runnable task, Duration delay) {
    var pending = new Pending(task);
    waiting.add(pending);
    try {
      var scheduled = timers.schedule(pending, delay.toNanos(), TimeUnit.NANOSECONDS);
      return () -> {
        waiting.remove(pending);
        scheduled.cancel(false);
      };
    } catch (RejectedExecutionException closed) {
      pending.run();
      return () -> {};
    }
  }

  /** A timer's task, which runs for whoever takes it out of the set: the timer, or closing. */
  private final class Pending implements Runnable {
    private final Runnable task;

    Pending(Runnable task) {
      this.task = task;
    }

    @Override
    public void run() {
      if (waiting.remove(this)) {
        task.run();
      }
    }
  }

  @Override
  public void close() {
    timers.shutdownNow();
    waiting.forEach(Pending::run);
    control.shutdown();
    callbacks.close();
  }
}
