package io.covey.netty.internal.server;

import io.covey.internal.Setting;
import io.covey.rpc.URL;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The threads that run services, made as the load calls for them. Thread-safe.
 *
 * <p>Room is counted here, not by the executor, so that a job can give up its place before its
 * answer leaves. Otherwise a quick caller could be refused for a thread that is on its way back.
 */
final class Workers {
  private static final Setting<Integer> THREADS = Setting.number("threads", 200, 1);
  private static final Setting<Integer> QUEUES = Setting.number("queues", 0, 0);

  private final int threads;
  private final int queues;
  private final AtomicInteger jobs = new AtomicInteger();
  private final ThreadPoolExecutor executor;

  Workers(URL url, ThreadFactory factory) {
    this.threads = THREADS.from(url);
    this.queues = QUEUES.from(url);
    this.executor =
        new ThreadPoolExecutor(
            1, threads, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), factory);
  }

  /** Runs the job, frees its place and passes on its outcome. Returns false if there is no room. */
  <T> boolean offer(Supplier<T> job, Consumer<T> then) {
    int count = jobs.incrementAndGet();
    if (count - threads > queues) {
      jobs.decrementAndGet();
      return false;
    }
    int needed = Math.min(count, threads);
    if (needed > executor.getCorePoolSize()) {
      grow(needed);
    }
    try {
      executor.execute(() -> then.accept(run(job)));
      return true;
    } catch (RejectedExecutionException closed) {
      jobs.decrementAndGet();
      return false;
    }
  }

  private synchronized void grow(int needed) {
    executor.setCorePoolSize(Math.max(needed, executor.getCorePoolSize()));
  }

  private <T> T run(Supplier<T> job) {
    try {
      return job.get();
    } finally {
      jobs.decrementAndGet();
    }
  }

  String whyFull() {
    return "all workers are busy (threads=" + threads + ", queues=" + queues + ")";
  }

  /** Drops the jobs that wait and interrupts those that run. */
  void close() {
    executor.shutdownNow();
  }
}
