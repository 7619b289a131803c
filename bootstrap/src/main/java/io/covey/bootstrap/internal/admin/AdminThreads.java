package io.covey.bootstrap.internal.admin;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.internal.concurrent.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Runs the admin port's exchanges. The JDK's server holds a thread for as long as a client takes to
 * send or read, so slow clients are dropped, lest they keep a probe waiting. Thread-safe.
 */
final class AdminThreads implements Executor, AutoCloseable {
  private static final int MAX_THREADS = 64;

  /** When more exchanges than this wait for their clients, the oldest is dropped. */
  private static final int MAX_WAITING = 48;

  private final Clock clock;
  private final Duration limit;
  private final Map<Thread, FutureTask<?>> running = new ConcurrentHashMap<>();
  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          MAX_THREADS,
          MAX_THREADS,
          5,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(1024),
          AdminThreads::newThread);

  @GuardedBy("this")
  private final Deque<FutureTask<?>> waiting = new ArrayDeque<>();

  /** Takes the longest time that an exchange may last. */
  AdminThreads(Clock clock, Duration limit) {
    this.clock = clock;
    this.limit = limit;
    threads.allowCoreThreadTimeOut(true);
  }

  private static Thread newThread(Runnable task) {
    var thread = new Thread(task, "covey-admin");
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public void execute(Runnable exchange) {
    threads.execute(() -> run(new FutureTask<>(exchange, true)));
  }

  /** A cancel interrupts the thread, and that closes the socket on which it waits. */
  private void run(FutureTask<?> task) {
    Clock.Timer timer = clock.schedule(() -> task.cancel(true), limit);
    running.put(Thread.currentThread(), task);
    beginWaiting(task);
    task.run();
    endWaiting(task);
    running.remove(Thread.currentThread());
    timer.cancel();
  }

  /** Runs the part of this thread's exchange that does not depend on the client. */
  <T> T working(Supplier<T> work) {
    FutureTask<?> task = requireNonNull(running.get(Thread.currentThread()));
    endWaiting(task);
    try {
      return work.get();
    } finally {
      beginWaiting(task);
    }
  }

  private synchronized void beginWaiting(FutureTask<?> task) {
    waiting.addLast(task);
    if (waiting.size() > MAX_WAITING) {
      waiting.removeFirst().cancel(true);
    }
  }

  private synchronized void endWaiting(FutureTask<?> task) {
    waiting.remove(task);
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
