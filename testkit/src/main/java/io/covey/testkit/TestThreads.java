package io.covey.testkit;

import io.covey.internal.concurrent.ControlQueue;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.concurrent.SystemClock;
import io.covey.internal.extension.Extensions;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Threads that end by themselves, so that a test has nothing to close. */
final class TestThreads {
  private static final int BACKLOG_BYTES = 64 << 20;

  private TestThreads() {}

  static void runOnNewThread(Runnable task) {
    daemon(task).start();
  }

  private static Thread daemon(Runnable task) {
    var thread = new Thread(task, "covey-testkit");
    thread.setDaemon(true);
    return thread;
  }

  static SystemClock clock() {
    return (task, delay) -> {
      var due =
          new CompletableFuture<Boolean>()
              .completeOnTimeout(true, delay.toNanos(), TimeUnit.NANOSECONDS);
      due.thenRunAsync(task, TestThreads::runOnNewThread);
      return () -> due.cancel(false);
    };
  }

  static Environment environment(ClassLoader loader) {
    var serial =
        new ThreadPoolExecutor(
            0, 1, 100, TimeUnit.MILLISECONDS, new LinkedBlockingQueue<>(), TestThreads::daemon);
    return new Environment(
        clock(),
        () -> ThreadLocalRandom.current().nextLong(),
        TestThreads::runOnNewThread,
        TestThreads::runOnNewThread,
        new ControlQueue(serial),
        new Extensions(loader),
        BACKLOG_BYTES);
  }
}
