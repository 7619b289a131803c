package io.covey.cluster.internal.provider;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The attempts that wait because {@code actives} is reached, oldest first. Thread-safe. */
final class SlotQueue {
  private static final int MAX_WAITING = 10_000;

  private final Load load;

  @GuardedBy("this")
  private final Set<Waiter> waiting = new LinkedHashSet<>();

  /** One attempt. Compared by identity. */
  static final class Waiter {
    private final int limit;
    private final Runnable granted;

    /**
     * Takes the attempt's {@code actives}, and what to do, without blocking, once it has a slot.
     */
    Waiter(int limit, Runnable granted) {
      this.limit = limit;
      this.granted = granted;
    }
  }

  SlotQueue(Load load) {
    this.load = load;
  }

  /** Returns false if the queue is full. */
  boolean add(Waiter waiter) {
    synchronized (this) {
      if (waiting.size() >= MAX_WAITING) {
        return false;
      }
      waiting.add(waiter);
    }
    grantFreeSlots(); // One may have come free since the attempt looked.
    return true;
  }

  /** Returns false if the waiter has its slot, or has left already. */
  synchronized boolean remove(Waiter waiter) {
    return waiting.remove(waiter);
  }

  void grantFreeSlots() {
    for (Waiter next = takeIfThereIsRoom(); next != null; next = takeIfThereIsRoom()) {
      next.granted.run();
    }
  }

  private synchronized @Nullable Waiter takeIfThereIsRoom() {
    Waiter oldest = waiting.isEmpty() ? null : waiting.iterator().next();
    if (oldest == null || !load.tryStart(oldest.limit)) {
      return null;
    }
    waiting.remove(oldest);
    return oldest;
  }
}
