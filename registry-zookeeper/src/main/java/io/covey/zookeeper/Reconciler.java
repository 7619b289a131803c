package io.covey.zookeeper;

import io.covey.registry.Registry.Handle;
import io.covey.rpc.ConfigurationException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.WatchedEvent;
import org.apache.zookeeper.Watcher;
import org.jspecify.annotations.Nullable;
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

  /** The least time between two checks of one node. Changes within it cost one check. */
  private static final Duration MIN_INTERVAL = Duration.ofMillis(50);

  private static final Duration FIRST_RETRY = Duration.ofMillis(500);
  private static final int MAX_RETRY_DOUBLINGS = 7;

  private final ZooKeeperConnection connection;
  private final ScheduledThreadPoolExecutor worker;
  private final Map<Key, NodeTracker<?>> trackers = new HashMap<>();

  /** Every listener that has not been released. Whichever thread closes the registry reads it. */
  private final Set<NodeListener<?>> unreleased = ConcurrentHashMap.newKeySet();

  private record Key(Class<?> kind, String path) {}

  Reconciler(ZooKeeperConnection connection, Duration auditPeriod) {
    this.connection = connection;
    this.worker = DaemonThreads.scheduler("covey-zookeeper");
    worker.setRemoveOnCancelPolicy(true);
    long period = auditPeriod.toMillis();
    worker.scheduleWithFixedDelay(
        () -> forEachTracker(NodeTracker::audit), period, period, TimeUnit.MILLISECONDS);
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
        trackers.computeIfAbsent(key, unused -> new NodeTracker<>(key, node.get()));
  }

  /** Checks every node again, as events may have been missed. Does not block. */
  void reconcileAll() {
    worker.execute(() -> forEachTracker(NodeTracker::check));
  }

  /** Each node gets a task of its own, so that a thousand of them do not hold up an urgent one. */
  private void forEachTracker(Consumer<NodeTracker<?>> step) {
    trackers.values().forEach(tracker -> worker.execute(() -> step.accept(tracker)));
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

  private static boolean isConnectionTrouble(Exception failure) {
    return failure instanceof KeeperException answer
        && switch (answer.code()) {
          case CONNECTIONLOSS,
              SESSIONEXPIRED,
              SESSIONMOVED,
              OPERATIONTIMEOUT,
              REQUESTTIMEOUT,
              THROTTLEDOP ->
              true;
          default -> false;
        };
  }

  /**
   * One desired node and its listeners. Apart from {@link #process}, it stays on the worker's
   * thread.
   */
  private final class NodeTracker<S> implements Watcher {
    private final Key key;
    private final DesiredNode<S> node;
    private final Set<NodeListener<S>> listeners = new LinkedHashSet<>();
    private final List<NodeListener<S>> awaitingWithdrawal = new ArrayList<>();
    private @Nullable S state;
    private @Nullable Future<?> nextCheck;
    private long lastCheckNanos;
    private int failuresInARow;
    private boolean refusalLogged;
    private boolean discarded;

    NodeTracker(Key key, DesiredNode<S> node) {
      this.key = key;
      this.node = node;
    }

    void add(NodeListener<S> listener) {
      listeners.add(listener);
      if (node.updateListeners(listeners)) {
        rewrite();
        return;
      }
      // The node is wanted again, so listeners that left need not wait for its removal.
      completeWithdrawals();
      if (state == null) {
        check();
      } else {
        listener.accept(state);
      }
    }

    void remove(NodeListener<S> listener) {
      listeners.remove(listener);
      if (listeners.isEmpty()) {
        state = null;
        awaitingWithdrawal.add(listener);
        check();
      } else if (node.updateListeners(listeners)) {
        awaitingWithdrawal.add(listener);
        rewrite();
      } else {
        listener.released.complete(null);
      }
    }

    /**
     * Queues the write behind other work, so that listeners that come or go together cost one
     * write.
     */
    private void rewrite() {
      state = null;
      checkIn(Duration.ZERO);
    }

    @Override
    public void process(WatchedEvent event) {
      if (event.getType() != Event.EventType.None) {
        worker.execute(this::checkSoon);
      }
    }

    private void checkSoon() {
      checkIn(MIN_INTERVAL.minusNanos(System.nanoTime() - lastCheckNanos));
    }

    private void checkIn(Duration delay) {
      cancelNextCheck();
      nextCheck = worker.schedule(this::check, delay.toNanos(), TimeUnit.NANOSECONDS);
    }

    private void cancelNextCheck() {
      if (nextCheck != null) {
        nextCheck.cancel(false);
        nextCheck = null;
      }
    }

    void audit() {
      try {
        if (connection.isConnected() && !node.isUnchanged(connection.client())) {
          check();
        }
      } catch (Exception e) {
        failed(e);
      }
    }

    /**
     * Reconciles the node, or discards it if it has no listeners. While disconnected it leaves
     * ZooKeeper alone; the reconnect checks again.
     */
    void check() {
      cancelNextCheck();
      if (discarded) {
        return;
      }
      try {
        if (listeners.isEmpty()) {
          discard();
        } else if (connection.isConnected()) {
          reconcile();
        }
      } catch (Exception e) {
        failed(e);
      }
    }

    private void reconcile() throws Exception {
      S found = node.reconcile(connection.client(), this);
      lastCheckNanos = System.nanoTime();
      if (found == null) {
        checkSoon();
        return;
      }
      state = found;
      failuresInARow = 0;
      refusalLogged = false;
      listeners.forEach(listener -> listener.accept(found));
      completeWithdrawals();
    }

    private void discard() throws Exception {
      CuratorFramework client = connection.client();
      if (node.hasWritten()) {
        if (!connection.isConnected()) {
          return;
        }
        node.withdraw(client);
      }
      discarded = true;
      trackers.remove(key);
      completeWithdrawals();
      // Without this, the client would keep this watcher, and all that it has read, until the node
      // next changes.
      client
          .getZookeeperClient()
          .getZooKeeper()
          .removeWatches(
              key.path(), this, WatcherType.Any, true, (code, path, context) -> {}, null);
    }

    private void completeWithdrawals() {
      awaitingWithdrawal.forEach(listener -> listener.released.complete(null));
      awaitingWithdrawal.clear();
    }

    private void failed(Exception failure) {
      if (discarded || worker.isShutdown()) {
        return;
      }
      // A change of rights sends no event, so even a refusal is tried again.
      checkIn(FIRST_RETRY.multipliedBy(1L << Math.min(failuresInARow++, MAX_RETRY_DOUBLINGS)));
      if (isConnectionTrouble(failure)) {
        return;
      }
      ConfigurationException refusal = refusal(failure);
      if (!refusalLogged) {
        refusalLogged = true;
        log.warn("{}. Trying on in the background", refusal.getMessage(), refusal.getCause());
      }
      listeners.forEach(listener -> listener.established.completeExceptionally(refusal));
      awaitingWithdrawal.forEach(listener -> listener.released.completeExceptionally(refusal));
    }

    private ConfigurationException refusal(Exception failure) {
      Ensemble ensemble = connection.ensemble();
      String refuses = ensemble + " refuses to " + node.action() + ": ";
      if (failure instanceof KeeperException answer) {
        // Not kept as the cause: its message has the node's path, which may hold a token.
        return new ConfigurationException(
            refuses
                + (answer.code() == KeeperException.Code.NOAUTH
                    ? ensemble.whyUnauthorized()
                    : answer.code()));
      }
      if (failure instanceof ConfigurationException ours) {
        return new ConfigurationException("Cannot " + node.action() + ": " + ours.getMessage());
      }
      return new ConfigurationException(refuses + failure, failure);
    }
  }
}
