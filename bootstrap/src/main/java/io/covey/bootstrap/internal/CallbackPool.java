package io.covey.bootstrap.internal;

import java.util.concurrent.Executor;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Runs the continuations of asynchronous calls. They are user code and may block, so the pool grows
 * while no thread is free, up to a bound, and only then queues.
 */
final class CallbackPool implements Executor, AutoCloseable {
  private static final int MAX_THREADS = 200;

  private final ThreadPoolExecutor pool;

  /** Takes a task only if a thread is waiting for one, which makes the pool grow otherwise. */
  private static final class HandOff extends LinkedTransferQueue<Runnable> {
    @Override
    public boolean offer(Runnable task) {
      return tryTransfer(task);
    }
  }

  CallbackPool(ThreadFactory threads) {
    var queue = new HandOff();
    pool =
        new ThreadPoolExecutor(
            1,
            MAX_THREADS,
            30,
            TimeUnit.SECONDS,
            queue,
            threads,
            (task, executor) -> {
              queue.put(task);
              // A call must complete even if it outlives its Covey.
              if (executor.isShutdown() && queue.remove(task)) {
                task.run();
              }
            });
  }

  @Override
  public void execute(Runnable task) {
    pool.execute(task);
  }

  /** Lets queued tasks run, and the threads end afterwards. */
  @Override
  public void close() {
    pool.shutdown();
  }
}
