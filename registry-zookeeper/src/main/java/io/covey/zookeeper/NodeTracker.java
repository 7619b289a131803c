package io.covey.zookeeper;

import static java.util.Objects.requireNonNull;

import io.covey.rpc.ConfigurationException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.Watcher;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One desired node and its listeners: when it is checked, and what a failure leads to. Confined to
 * the reconciler's thread.
 *
 * @param <S> the node's state
 */
final class NodeTracker<S> implements DesiredNode.Upkeep, Watches.Owner {
  private static final Logger log = LoggerFactory.getLogger(Reconciler.class);

  /** The least time between two checks of one node. Changes within it cost one check. */
  private static final Duration MIN_INTERVAL = Duration.ofMillis(50);

  private static final Duration FIRST_RETRY = Duration.ofMillis(500);
  private static final int MAX_RETRY_DOUBLINGS = 7;

  private final DesiredNode<S> node;
  private final ZooKeeperConnection connection;
  private final Watches watches;
  private final ScheduledExecutorService worker;
  private final Runnable onDiscarded;
  private final OversizedReply oversized;
  private final Set<String> watched = new HashSet<>();
  private final Set<NodeListener<S>> listeners = new LinkedHashSet<>();
  private final List<NodeListener<S>> awaitingWithdrawal = new ArrayList<>();

  private @Nullable S state;
  private @Nullable Future<?> nextCheck;
  private long lastCheckNanos;
  private int failuresInARow;
  private boolean refusalLogged;
  private boolean discarded;

  NodeTracker(
      DesiredNode<S> node,
      String path,
      ZooKeeperConnection connection,
      Watches watches,
      ScheduledExecutorService worker,
      Runnable onDiscarded) {
    this.node = node;
    this.connection = connection;
    this.watches = watches;
    this.worker = worker;
    this.onDiscarded = onDiscarded;
    this.oversized = new OversizedReply(path, connection.maxReplyBytes());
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
      return;
    }
    // The application may have changed the node just now, as by exporting what it now references.
    if (failuresInARow == 0 && connection.isConnected() && node.isReadAfreshForNewListeners()) {
      cancelNextCheck();
      audit();
    }
    listener.accept(requireNonNull(state));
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
   * Queues the write behind other work, so that listeners that come or go together cost one write.
   */
  private void rewrite() {
    state = null;
    checkIn(Duration.ZERO);
  }

  @Override
  public Watcher watcherOf(String path) {
    watched.add(path);
    watches.add(path, this);
    return watches;
  }

  @Override
  public void unwatch(String path, boolean deleted) {
    watched.remove(path);
    watches.remove(path, this, deleted);
  }

  @Override
  public void changed(String path) {
    node.changed(path);
    checkSoon();
  }

  /** Reading a node that is too large would end this connection too. */
  void reconnected() {
    if (nextCheck == null || oversized.explanation() == null) {
      check();
    }
  }

  private void checkSoon() {
    checkIn(MIN_INTERVAL.minusNanos(System.nanoTime() - lastCheckNanos));
  }

  @Override
  public void checkIn(Duration delay) {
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
      // A node whose check is due needs no audit.
      if (nextCheck == null
          && !discarded
          && connection.isConnected()
          && !connection.ask(() -> node.isUnchanged(connection.client()))) {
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
    S found =
        connection.<@Nullable S>ask(
            () -> {
              oversized.beforeReading(connection.client());
              return node.reconcile(connection.client(), this);
            });
    oversized.read();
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

    if (node.hasWritten()) {
      if (!connection.isConnected()) {
        return;
      }
      connection.ask(
          () -> {
            node.withdraw(connection.client());
            return true;
          });
    }
    discarded = true;
    onDiscarded.run();
    completeWithdrawals();
    watched.forEach(path -> watches.remove(path, this, false));
  }

  private void completeWithdrawals() {
    awaitingWithdrawal.forEach(listener -> listener.released.complete(null));
    awaitingWithdrawal.clear();
  }

  private void failed(Exception failure) {
    if (discarded || worker.isShutdown()) {
      return;
    }
    Code code = failure instanceof KeeperException answer ? answer.code() : Code.OK;
    String tooLarge = null;
    if (code == Code.CONNECTIONLOSS) {
      oversized.connectionLost();
      tooLarge = oversized.explanation();
    }
    // A change of rights sends no event, so even a refusal is tried again.
    int doublings =
        tooLarge == null ? Math.min(failuresInARow++, MAX_RETRY_DOUBLINGS) : MAX_RETRY_DOUBLINGS;
    checkIn(FIRST_RETRY.multipliedBy(1L << doublings));
    if (tooLarge == null && ZooKeeperConnection.isConnectionTrouble(code)) {
      return;
    }
    ConfigurationException refusal =
        refusal(tooLarge == null ? failure : new ConfigurationException(tooLarge));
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
              + switch (answer.code()) {
                case NOAUTH -> ensemble.whyUnauthorized();
                case UNIMPLEMENTED -> "it does not know the request; " + ServerProbe.NEEDED_VERSION;
                default -> answer.code().toString();
              });
    }
    if (failure instanceof ConfigurationException ours) {
      return new ConfigurationException("Cannot " + node.action() + ": " + ours.getMessage());
    }
    return new ConfigurationException(refuses + failure, failure);
  }
}
