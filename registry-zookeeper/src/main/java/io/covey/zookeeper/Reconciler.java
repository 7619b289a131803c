package io.covey.zookeeper;

import static java.util.Objects.requireNonNull;

import io.covey.registry.Registry.Handle;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps each {@link DesiredNode} in its desired state. An event never says what to do, only which
 * node to check again. So a change, a reconnect, a failure and the periodic audit all take the same
 * path. One worker thread owns the nodes and does all checking; ZooKeeper's threads only queue work
 * for it.
 */
final class Reconciler {
  private static final Logger log = LoggerFactory.getLogger(Reconciler.class);

  /** So many nodes are audited each period, in turn, however many there are. */
  private static final int AUDITED_NODES = 5;

  private final ZooKeeperConnection connection;
  private final ScheduledThreadPoolExecutor worker;
  private final Watches watches;

  /** The one that has gone longest without an audit comes first. */
  private final Map<Key, NodeTracker<?>> trackers = new LinkedHashMap<>();

  /** Every listener that has not been released. Whichever thread closes the registry reads it. */
  private final Set<NodeListener<?>> unreleased = ConcurrentHashMap.newKeySet();

  private record Key(Class<?> kind, String path) {}

  Reconciler(ZooKeeperConnection connection, Duration auditPeriod) {
    this.connection = connection;
    this.worker = DaemonThreads.scheduler("covey-zookeeper");
    this.watches = new Watches(connection, worker);
    worker.setRemoveOnCancelPolicy(true);
    long period = auditPeriod.toMillis();
    worker.scheduleWithFixedDelay(this::audit, period, period, TimeUnit.MILLISECONDS);
  }

  /**
   * Attaches the listener to the desired node of this kind and path. The first listener creates
   * that node.
   */
  <S, W extends DesiredNode<S>> Handle attach(
      Class<W> kind, String path, Supplier<W> node, NodeListener<S> listener) {
    var key = new Key(kind, path);
    Supplier<NodeTracker<S>> tracker = () -> trackerOf(key, node);
    return attach(
        listener, () -> tracker.get().add(listener), () -> tracker.get().remove(listener));
  }

  /**
   * Runs {@code start} on the worker's thread now, and {@code end} there when the handle is
   * cancelled. {@code end} must see to it that the listener's {@code released} completes.
   */
  Handle attach(NodeListener<?> listener, Runnable start, Runnable end) {
    unreleased.add(listener);
    listener.released.whenComplete((unused, failure) -> unreleased.remove(listener));
    execute(start);
    if (worker.isShutdown()) {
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

  /** Runs the task on the worker's thread, unless the registry has closed. */
  void execute(Runnable task) {
    schedule(task, Duration.ZERO);
  }

  Future<?> schedule(Runnable task, Duration delay) {
    Runnable reported =
        () -> {
          try {
            task.run();
          } catch (RuntimeException e) {
            log.error("A task for {} failed", connection.ensemble(), e);
          }
        };
    return worker.schedule(reported, delay.toNanos(), TimeUnit.NANOSECONDS);
  }

  @SuppressWarnings("unchecked") // The kind in the key fixes the type of the state.
  private <S> NodeTracker<S> trackerOf(Key key, Supplier<? extends DesiredNode<S>> node) {
    return (NodeTracker<S>)
        trackers.computeIfAbsent(
            key,
            unused ->
                new NodeTracker<>(
                    node.get(),
                    key.path(),
                    connection,
                    watches,
                    worker,
                    () -> trackers.remove(key)));
  }

  /** Checks every node again, as events may have been missed. Does not block. */
  void reconcileAll() {
    // Each node gets a task of its own, so that a thousand of them do not hold up an urgent one.
    worker.execute(
        () -> trackers.values().forEach(tracker -> worker.execute(tracker::reconnected)));
  }

  private void audit() {
    for (Key key : trackers.keySet().stream().limit(AUDITED_NODES).toList()) {
      NodeTracker<?> tracker = requireNonNull(trackers.remove(key));
      trackers.put(key, tracker);
      worker.execute(tracker::audit);
    }
  }

  /** Stops checking, so that nodes are not put back while the session ends. */
  void stop() {
    worker.shutdownNow();
  }

  /** Leaves no future pending once the session has ended. */
  void releaseAll() {
    unreleased.forEach(this::release);
  }

  private void release(NodeListener<?> listener) {
    listener.established.completeExceptionally(
        new IllegalStateException("The connection to " + connection.ensemble() + " is closed"));
    listener.end();
    listener.released.complete(null);
  }
}
