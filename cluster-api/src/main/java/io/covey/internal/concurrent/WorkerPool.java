package io.covey.internal.concurrent;

import java.time.Duration;
import java.util.Deque;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Threads for tasks that may block, with as few wake-ups as that allows. Its users bound its queue.
 *
 * <p>The JDK's pools wake a thread for every task, which costs more than a quick task does. Here
 * one thread at a time is summoned, and summons the next only if it leaves tasks behind. So a burst
 * of quick tasks is run by whoever is awake, while a task that blocks never holds up the others.
 */
public final class WorkerPool implements Executor {
  private static final long KEEP_IDLE_NANOS = Duration.ofSeconds(60).toNanos();

  private final int maxThreads;
  private final ThreadFactory factory;
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
  private final Set<Worker> workers = ConcurrentHashMap.newKeySet();

  /** The last to go idle is first, as its caches are warm. */
  private final Deque<Worker> idle = new ConcurrentLinkedDeque<>();

  /** Whether a worker is on its way to the queue. Only whoever sets it starts a thread. */
  private final AtomicBoolean summoning = new AtomicBoolean();

  private volatile boolean closed;

  public WorkerPool(int maxThreads, ThreadFactory factory) {
    this.maxThreads = maxThreads;
    this.factory = factory;
  }

  /** Never rejects: even after closing a task gets a thread, since a call may depend on it. */
  @Override
  public void execute(Runnable task) {
    tasks.add(task);
    summon();
  }

  private void summon() {
    while (!summoning.get() && !tasks.isEmpty() && summoning.compareAndSet(false, true)) {
      Worker worker = idle.pollFirst();
      if (worker != null) {
        worker.wake();
        return;
      }
      if (workers.size() < maxThreads) {
        start(new Worker());
        return;
      }
      summoning.set(false);
      if (idle.isEmpty() && workers.size() >= maxThreads) {
        return; // All are busy, and each looks at the queue when it is done.
      }
    }
  }

  private void start(Worker worker) {
    workers.add(worker);
    try {
      worker.thread.start();
    } catch (OutOfMemoryError noMoreThreads) {
      workers.remove(worker);
      summoning.set(false);
      if (workers.isEmpty()) {
        throw noMoreThreads;
      }
    }
  }

  /** The task that has waited longest, if any waits. */
  public @Nullable Runnable oldest() {
    return tasks.peek();
  }

  /** The tasks that are running, as of a moment ago. */
  public Stream<Runnable> running() {
    return workers.stream().map(worker -> worker.current).filter(Objects::nonNull);
  }

  /** Takes back a task. Returns false if it has started. */
  public boolean remove(Runnable task) {
    return tasks.remove(task);
  }

  public boolean isClosed() {
    return closed;
  }

  /** Lets the threads end as soon as they have nothing to do. */
  public void close() {
    closed = true;
    workers.forEach(worker -> LockSupport.unpark(worker.thread));
  }

  /** Like {@link #close}, but drops the tasks that wait and interrupts those that run. */
  public void abort() {
    closed = true;
    tasks.clear();
    workers.forEach(worker -> worker.thread.interrupt());
  }

  private final class Worker {
    final Thread thread = factory.newThread(this::work);
    private volatile boolean summoned;

    /** Not volatile, since it is written for each task, and a reader can do with an old value. */
    @Nullable Runnable current;

    void wake() {
      summoned = true;
      LockSupport.unpark(thread);
    }

    private void work() {
      try {
        do {
          Runnable task = tasks.poll();
          summoning.set(false);
          for (; task != null; task = tasks.poll()) {
            summon();
            current = task;
            task.run();
            current = null;
            if (!closed) {
              Thread.interrupted(); // One task's interrupt is not the next one's.
            }
          }
        } while (awaitSummons());
      } finally {
        workers.remove(this);
        summon();
      }
    }

    /** Returns false if it is time to end. */
    private boolean awaitSummons() {
      summoned = false;
      idle.addFirst(this);
      summon(); // A task may have come while this worker was neither looking nor listed.
      long end = System.nanoTime() + KEEP_IDLE_NANOS;
      while (!summoned) {
        if ((closed || System.nanoTime() - end >= 0) && idle.remove(this)) {
          return false;
        }
        LockSupport.parkNanos(this, KEEP_IDLE_NANOS);
        Thread.interrupted();
      }
      return true;
    }
  }
}
