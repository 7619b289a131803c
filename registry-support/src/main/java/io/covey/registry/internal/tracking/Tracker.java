package io.covey.registry.internal.tracking;

import static java.util.Objects.requireNonNull;

import io.covey.rpc.ConfigurationException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One thing that is written or watched in a registry, and its listeners: when it is checked, and
 * what a failure leads to. An event never says what to do, only that it should be checked again. So
 * a change, a reconnect and a failure all take the same path. Confined to the {@link
 * RegistryThread}.
 *
 * @param <S> the state that is reported to its listeners
 */
public abstract class Tracker<S> {
  private static final Logger log = LoggerFactory.getLogger(Tracker.class);

  /** The least time between two checks. Changes within it cost one check. */
  private static final Duration MIN_INTERVAL = Duration.ofMillis(50);

  private static final Duration FIRST_RETRY = Duration.ofMillis(500);
  private static final int MAX_RETRY_DOUBLINGS = 7;

  private final RegistryThread thread;
  private final Set<NodeListener<S>> listeners = new LinkedHashSet<>();
  private final List<NodeListener<S>> awaitingWithdrawal = new ArrayList<>();
  private Runnable forget = () -> {};
  private @Nullable S state;
  private @Nullable Future<?> nextCheck;
  private long lastCheckNanos;
  private int failuresInARow;
  private boolean refusalLogged;
  private boolean discarded;

  protected Tracker(RegistryThread thread) {
    this.thread = thread;
  }

  /** Whether requests can be made. */
  protected abstract boolean isConnected();

  /**
   * Reads it, corrects it if need be, and sees to it that a change is heard of. It may fail
   * halfway, and is then run again.
   *
   * @return the state found, or null if it should be run again soon
   */
  protected abstract @Nullable S reconcile() throws Exception;

  /** What listeners are told of a failure; null if it is only about the connection. */
  protected abstract @Nullable ConfigurationException refusal(Exception failure);

  /**
   * Takes the current listeners, oldest first. Returns whether the data to write may have changed
   * with them.
   */
  protected boolean updateListeners(Collection<NodeListener<S>> current) {
    return false;
  }

  /** Comes before a listener that joins others is given their state. */
  protected void beforeSharing() {}

  /** Whether the registry may hold something that {@link #withdraw} must remove. */
  protected boolean hasWritten() {
    return false;
  }

  /** Removes what was written, after the last listener has left. */
  protected void withdraw() throws Exception {}

  /** Ends its watches. */
  protected void discarded() {}

  /** Whether trying does harm, so that it is done seldom. */
  protected boolean isTriedSeldom() {
    return false;
  }

  /** Whether others refer to what it writes. */
  protected boolean isRestoredFirst() {
    return false;
  }

  final void whenDiscarded(Runnable task) {
    forget = task;
  }

  final void add(NodeListener<S> listener) {
    listeners.add(listener);
    if (updateListeners(listeners)) {
      rewrite();
      return;
    }
    // It is wanted again, so listeners that left need not wait for its removal.
    completeWithdrawals();
    if (state == null) {
      check();
      return;
    }
    if (failuresInARow == 0 && isConnected()) {
      beforeSharing();
    }
    listener.accept(requireNonNull(state));
  }

  final void remove(NodeListener<S> listener) {
    listeners.remove(listener);
    if (listeners.isEmpty()) {
      state = null;
      awaitingWithdrawal.add(listener);
      check();
    } else if (updateListeners(listeners)) {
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

  final void reconnected() {
    if (nextCheck == null || !isTriedSeldom()) {
      check();
    }
  }

  protected final void checkSoon() {
    checkIn(MIN_INTERVAL.minusNanos(System.nanoTime() - lastCheckNanos));
  }

  protected final void checkIn(Duration delay) {
    cancelNextCheck();
    nextCheck = thread.schedule(this::check, delay);
  }

  protected final void cancelNextCheck() {
    if (nextCheck != null) {
      nextCheck.cancel(false);
      nextCheck = null;
    }
  }

  /** Checks it unless the test finds it unchanged, or a check is due anyway. */
  protected final void checkUnless(Callable<Boolean> unchanged) {
    try {
      if (nextCheck == null && !discarded && isConnected() && !unchanged.call()) {
        check();
      }
    } catch (Exception e) {
      failed(e);
    }
  }

  /** While disconnected it leaves the registry alone; the reconnect checks again. */
  private void check() {
    cancelNextCheck();
    if (discarded) {
      return;
    }
    try {
      if (listeners.isEmpty()) {
        discard();
      } else if (isConnected()) {
        found(reconcile());
      }
    } catch (Exception e) {
      failed(e);
    }
  }

  private void found(@Nullable S latest) {
    lastCheckNanos = System.nanoTime();
    if (latest == null) {
      checkSoon();
      return;
    }
    state = latest;
    failuresInARow = 0;
    refusalLogged = false;
    listeners.forEach(listener -> listener.accept(latest));
    completeWithdrawals();
  }

  private void discard() throws Exception {
    if (hasWritten()) {
      if (!isConnected()) {
        return;
      }
      withdraw();
    }
    discarded = true;
    forget.run();
    completeWithdrawals();
    discarded();
  }

  private void completeWithdrawals() {
    awaitingWithdrawal.forEach(listener -> listener.released.complete(null));
    awaitingWithdrawal.clear();
  }

  private void failed(Exception failure) {
    if (discarded || thread.isStopped()) {
      return;
    }
    ConfigurationException refusal = refusal(failure);
    // A change of rights sends no event, so even a refusal is tried again.
    int doublings =
        isTriedSeldom() ? MAX_RETRY_DOUBLINGS : Math.min(failuresInARow++, MAX_RETRY_DOUBLINGS);
    checkIn(FIRST_RETRY.multipliedBy(1L << doublings));
    if (refusal == null) {
      return;
    }
    if (!refusalLogged) {
      refusalLogged = true;
      log.warn("{}. Trying on in the background", refusal.getMessage(), refusal.getCause());
    }
    listeners.forEach(listener -> listener.established.completeExceptionally(refusal));
    awaitingWithdrawal.forEach(listener -> listener.released.completeExceptionally(refusal));
  }
}
