package io.covey.registry.internal.tracking;

import static java.util.Objects.requireNonNull;

import io.covey.registry.Registry.Handle;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one thread that does all of a registry's reading and writing, and owns its {@link Tracker}s.
 * The threads of a registry's client only queue work for it. Thread-safe.
 */
public final class RegistryThread implements Executor {
  private static final Logger log = LoggerFactory.getLogger(RegistryThread.class);

  private final String registry;
  private final ScheduledThreadPoolExecutor worker;

  /** The one that has gone longest without its turn comes first. */
  private final Map<Key, Tracker<?>> trackers = new LinkedHashMap<>();

  /** Every listener that has not been released. Whichever thread closes the registry reads it. */
  private final Set<NodeListener<?>> unreleased = ConcurrentHashMap.newKeySet();

  private record Key(Class<?> kind, Object place) {}

  /** Takes the thread's name, and what messages call the registry. */
  public RegistryThread(String name, String registry) {
    this.registry = registry;
    this.worker = DaemonThreads.scheduler(name);
    worker.setRemoveOnCancelPolicy(true);
  }

  /** Attaches the listener to the tracker of this kind and place. The first listener creates it. */
  public <S> Handle attach(
      Class<?> kind, Object place, Supplier<Tracker<S>> first, NodeListener<S> listener) {
    var key = new Key(kind, place);
    return attach(
        listener,
        () -> trackerOf(key, first).add(listener),
        () -> trackerOf(key, first).remove(listener));
  }

  /**
   * Runs {@code start} on this thread now, and {@code end} when the handle is cancelled. {@code
   * end} must see to it that the listener's {@code released} completes.
   */
  public Handle attach(NodeListener<?> listener, Runnable start, Runnable end) {
    unreleased.add(listener);
    listener.released.whenComplete((unused, failure) -> unreleased.remove(listener));
    execute(start);
    if (isStopped()) {
      release(listener);
    }
    return new Handle() {
      @Override
      public CompletableFuture<Void> established() {
        return listener.established.copy();
      }

      @Override
      public CompletableFuture<Void> cancel() {
        if (listener.end()) {
          execute(end);
        }
        // A copy, so that one caller's timeout does not complete it for all.
        return listener.released.copy();
      }
    };
  }

  @SuppressWarnings("unchecked") // The kind in the key fixes the type of the state.
  private <S> Tracker<S> trackerOf(Key key, Supplier<Tracker<S>> first) {
    return (Tracker<S>)
        trackers.computeIfAbsent(
            key,
            unused -> {
              Tracker<S> tracker = first.get();
              tracker.whenDiscarded(() -> trackers.remove(key));
              return tracker;
            });
  }

  /** Runs the task, unless the registry has closed. */
  @Override
  public void execute(Runnable task) {
    schedule(task, Duration.ZERO);
  }

  public Future<?> schedule(Runnable task, Duration delay) {
    return worker.schedule(reported(task), delay.toNanos(), TimeUnit.NANOSECONDS);
  }

  /** Runs the task after each period. */
  public void repeat(Runnable task, Duration period) {
    worker.scheduleWithFixedDelay(
        reported(task), period.toNanos(), period.toNanos(), TimeUnit.NANOSECONDS);
  }

  private Runnable reported(Runnable task) {
    return () -> {
      try {
        task.run();
      } catch (RuntimeException e) {
        log.error("A task for {} failed", registry, e);
      }
    };
  }

  /** Has every tracker check again, as events may have been missed. */
  public void reconnected() {
    // Each gets a task of its own, so that a thousand of them do not hold up an urgent one.
    execute(
        () ->
            trackers.values().stream()
                .sorted(Comparator.comparing(tracker -> !tracker.isRestoredFirst()))
                .forEach(tracker -> execute(tracker::reconnected)));
  }

  /** So many trackers, and others the next time. Only for this thread. */
  public List<Tracker<?>> nextInTurn(int count) {
    var chosen = new ArrayList<Tracker<?>>();
    for (Key key : trackers.keySet().stream().limit(count).toList()) {
      Tracker<?> tracker = requireNonNull(trackers.remove(key));
      trackers.put(key, tracker);
      chosen.add(tracker);
    }
    return chosen;
  }

  boolean isStopped() {
    return worker.isShutdown();
  }

  /**
   * Stops first, so that nothing is put back while the connection ends. Leaves no future pending.
   */
  public void close(Runnable disconnect) {
    worker.shutdownNow();
    try {
      disconnect.run();
    } finally {
      unreleased.forEach(this::release);
    }
  }

  private void release(NodeListener<?> listener) {
    listener.established.completeExceptionally(
        new IllegalStateException("The connection to " + registry + " is closed"));
    listener.end();
    listener.released.complete(null);
  }
}
