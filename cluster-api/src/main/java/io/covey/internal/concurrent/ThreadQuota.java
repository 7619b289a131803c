package io.covey.internal.concurrent;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Limits the threads that one user holds for code that may block. Further tasks wait, oldest first.
 * Thread-safe.
 *
 * <p>The running tasks may be waiting for the queued ones. So while the queue does not move, the
 * limit grows. If it still does not move at the highest limit, the queued tasks are refused.
 */
public final class ThreadQuota {
  public static final int HIGHEST_LIMIT = 2_000;

  private static final int GROWTH = 500;
  private static final Duration CHECK = Duration.ofMillis(250);
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final Executor threads;
  private final Clock clock;
  private final int usualLimit;
  private final AtomicInteger running = new AtomicInteger();
  private final AtomicLong heldBytes = new AtomicLong();

  @GuardedBy("this")
  private final Set<Task> waiting = new LinkedHashSet<>();

  @GuardedBy("this")
  private Clock.@Nullable Timer check;

  @GuardedBy("this")
  private long lastStartNanos;

  // Written under the lock, and read by every call without it.
  private volatile int limit;
  private volatile int waitingCount;

  /** Something that waits for a thread. Compared by identity. */
  public static final class Task {
    private final Runnable work;
    private final Consumer<String> refusal;
    private final int bytes;

    /**
     * One of the two runs, on a thread that it may block.
     *
     * @param refusal is told why the work does not run
     * @param bytes what it holds until it has run
     */
    public Task(Runnable work, Consumer<String> refusal, int bytes) {
      this.work = work;
      this.refusal = refusal;
      this.bytes = bytes;
    }
  }

  public ThreadQuota(Executor threads, Clock clock, int usualLimit) {
    this.threads = threads;
    this.clock = clock;
    this.usualLimit = usualLimit;
    this.limit = usualLimit;
  }

  public int running() {
    return running.get();
  }

  public int waiting() {
    return waitingCount;
  }

  /** Of the tasks that have had to wait and have not ended. */
  public long heldBytes() {
    return heldBytes.get();
  }

  /** Runs the work on this thread if there is room, and returns whether there was. */
  public boolean tryRunHere(Runnable work) {
    if (waitingCount > 0 || !tryStart()) {
      return false;
    }
    runCounted(work, 0);
    return true;
  }

  /** Runs the work on this thread, even beyond the limit. */
  public void runHere(Runnable work) {
    running.incrementAndGet();
    runCounted(work, 0);
  }

  /** Runs the task on another thread, as soon as there is room. */
  public void submit(Task task) {
    heldBytes.addAndGet(task.bytes);
    synchronized (this) {
      if (waiting.isEmpty()) {
        lastStartNanos = clock.nanoTime();
      }
      waiting.add(task);
      waitingCount = waiting.size();
    }
    startWhatFits();
    synchronized (this) {
      if (check == null && !waiting.isEmpty()) {
        check = clock.schedule(this::checkProgress, CHECK);
      }
    }
  }

  /** Starts a waiting task now, even beyond the limit. */
  public void hurry(Task task) {
    if (remove(task)) {
      running.incrementAndGet();
      start(task);
    }
  }

  /** Returns false if the task has started. */
  public boolean withdraw(Task task) {
    boolean removed = remove(task);
    heldBytes.addAndGet(removed ? -task.bytes : 0);
    return removed;
  }

  private boolean tryStart() {
    int allowed = limit;
    return running.getAndUpdate(count -> count < allowed ? count + 1 : count) < allowed;
  }

  private void start(Task task) {
    threads.execute(() -> runCounted(task.work, task.bytes));
  }

  private void runCounted(Runnable work, int bytes) {
    try {
      work.run();
    } finally {
      if (bytes > 0) {
        heldBytes.addAndGet(-bytes);
      }
      running.decrementAndGet();
      startWhatFits();
    }
  }

  private void startWhatFits() {
    while (waitingCount > 0) {
      Task next = takeIfThereIsRoom();
      if (next == null) {
        return;
      }
      start(next);
    }
  }

  private synchronized @Nullable Task takeIfThereIsRoom() {
    if (waiting.isEmpty() || !tryStart()) {
      return null;
    }
    Task oldest = waiting.iterator().next();
    remove(oldest);
    lastStartNanos = clock.nanoTime();
    return oldest;
  }

  private synchronized boolean remove(Task task) {
    boolean removed = waiting.remove(task);
    waitingCount = waiting.size();
    if (waiting.isEmpty() && check != null) {
      check.cancel();
      check = null;
      limit = usualLimit;
    }
    return removed;
  }

  private void checkProgress() {
    List<Task> hopeless = List.of();
    synchronized (this) {
      if (check == null) {
        return;
      }
      check.cancel(); // A later timer may have taken this one's place.
      check = clock.schedule(this::checkProgress, CHECK);
      long stillNanos = clock.nanoTime() - lastStartNanos;
      if (stillNanos >= CHECK.toNanos() && limit < HIGHEST_LIMIT) {
        limit = Math.min(limit + GROWTH, HIGHEST_LIMIT);
      } else if (stillNanos >= PATIENCE.toNanos()) {
        hopeless = List.copyOf(waiting);
      }
    }
    String why =
        "none of %d threads came free in %d ms".formatted(running.get(), PATIENCE.toMillis());
    for (Task task : hopeless) {
      if (withdraw(task)) {
        threads.execute(() -> task.refusal.accept(why));
      }
    }
    startWhatFits();
  }
}
