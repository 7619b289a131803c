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
 * Keeps wishes true. An event never says what to do, only which wish to look at again, so a change,
 * a reconnect, a failure and the periodic audit all take the same path. One thread does the looking
 * and owns the wishes; ZooKeeper's threads only ever queue work for it.
 */
final class Reconciler {
  private static final Logger log = LoggerFactory.getLogger(Reconciler.class);

  /** The least time between two looks at one node, within which a burst of changes is merged. */
  private static final Duration MIN_INTERVAL = Duration.ofMillis(50);

  private static final Duration FIRST_RETRY = Duration.ofMillis(500);
  private static final int MAX_RETRY_DOUBLINGS = 7;

  private final ZooKeeperConnection connection;
  private final ScheduledThreadPoolExecutor worker;
  private final Map<Key, Keeper<?>> keepers = new HashMap<>();

  /** Every holder that has not been released, for whichever thread closes the registry. */
  private final Set<Holder<?>> unreleased = ConcurrentHashMap.newKeySet();

  private record Key(Class<?> kind, String path) {}

  Reconciler(ZooKeeperConnection connection, Duration auditPeriod) {
    this.connection = connection;
    this.worker = Daemons.scheduler("covey-zookeeper");
    worker.setRemoveOnCancelPolicy(true);
    long period = auditPeriod.toMillis();
    worker.scheduleWithFixedDelay(
        () -> forEachKeeper(Keeper::audit), period, period, TimeUnit.MILLISECONDS);
  }

  /** Adds the holder to the wish of this kind and path, which is made if nobody holds it yet. */
  <S, W extends DesiredNode<S>> Handle hold(
      Class<W> kind, String path, Supplier<W> wish, Holder<S> holder) {
    var key = new Key(kind, path);
    Supplier<Keeper<S>> keeper = () -> keeperOf(key, wish);
    return hold(holder, () -> keeper.get().add(holder), () -> keeper.get().remove(holder));
  }

  /** Runs the steps on the worker's thread. The second must see to the holder's release. */
  Handle hold(Holder<?> holder, Runnable start, Runnable end) {
    unreleased.add(holder);
    holder.released.whenComplete((unused, failure) -> unreleased.remove(holder));
    execute(start);
    if (worker.isShutdown()) {
      release(holder);
    }
    return new Handle() {
      @Override
      public CompletableFuture<Void> established() {
        return holder.established.copy();
      }

      @Override
      public CompletableFuture<Void> cancel() {
        if (holder.end()) {
          execute(end);
        }
        // A copy, so that one caller's timeout does not complete it for all.
        return holder.released.copy();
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
  private <S> Keeper<S> keeperOf(Key key, Supplier<? extends DesiredNode<S>> wish) {
    return (Keeper<S>) keepers.computeIfAbsent(key, unused -> new Keeper<>(key, wish.get()));
  }

  /** Looks at every wish again, as events may have been missed. Does not block. */
  void reconcileAll() {
    worker.execute(() -> forEachKeeper(Keeper::look));
  }

  /** Each gets a task of its own, so that a thousand of them do not hold up an urgent one. */
  private void forEachKeeper(Consumer<Keeper<?>> step) {
    keepers.values().forEach(keeper -> worker.execute(() -> step.accept(keeper)));
  }

  /** Stops looking, so that nodes are not put back while the session ends. */
  void stop() {
    worker.shutdownNow();
  }

  /** Leaves no future pending once the session has ended. */
  void releaseAll() {
    unreleased.forEach(this::release);
  }

  private void release(Holder<?> holder) {
    holder.established.completeExceptionally(
        new IllegalStateException("The connection to " + connection.ensemble() + " is closed"));
    holder.end();
    holder.released.complete(null);
  }

  private static boolean isConnectionTrouble(Exception failure) {
    return failure instanceof KeeperException keeper
        && switch (keeper.code()) {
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

  /** One wish and its holders. Apart from {@link #process}, it stays on the worker's thread. */
  private final class Keeper<S> implements Watcher {
    private final Key key;
    private final DesiredNode<S> wish;
    private final Set<Holder<S>> holders = new LinkedHashSet<>();
    private final List<Holder<S>> awaitingWithdrawal = new ArrayList<>();
    private @Nullable S state;
    private @Nullable Future<?> nextLook;
    private long lastLookNanos;
    private int failuresInARow;
    private boolean refusalLogged;
    private boolean retired;

    Keeper(Key key, DesiredNode<S> wish) {
      this.key = key;
      this.wish = wish;
    }

    void add(Holder<S> holder) {
      holders.add(holder);
      if (wish.follow(holders)) {
        rewrite();
        return;
      }
      // The node is wanted again, so those who left have nothing to wait for.
      releaseLeavers();
      if (state == null) {
        look();
      } else {
        holder.accept(state);
      }
    }

    void remove(Holder<S> holder) {
      holders.remove(holder);
      if (holders.isEmpty()) {
        state = null;
        awaitingWithdrawal.add(holder);
        look();
      } else if (wish.follow(holders)) {
        awaitingWithdrawal.add(holder);
        rewrite();
      } else {
        holder.released.complete(null);
      }
    }

    /** Goes to the back of the queue, so that holders who come or go together cost one write. */
    private void rewrite() {
      state = null;
      lookIn(Duration.ZERO);
    }

    @Override
    public void process(WatchedEvent event) {
      if (event.getType() != Event.EventType.None) {
        worker.execute(this::lookSoon);
      }
    }

    private void lookSoon() {
      lookIn(MIN_INTERVAL.minusNanos(System.nanoTime() - lastLookNanos));
    }

    private void lookIn(Duration delay) {
      cancelNextLook();
      nextLook = worker.schedule(this::look, delay.toNanos(), TimeUnit.NANOSECONDS);
    }

    private void cancelNextLook() {
      if (nextLook != null) {
        nextLook.cancel(false);
        nextLook = null;
      }
    }

    void audit() {
      try {
        if (connection.isConnected() && !wish.isUnchanged(connection.client())) {
          look();
        }
      } catch (Exception e) {
        failed(e);
      }
    }

    /** Does what can be done now. A reconnect brings another look. */
    void look() {
      cancelNextLook();
      if (retired) {
        return;
      }
      try {
        if (holders.isEmpty()) {
          retire();
        } else if (connection.isConnected()) {
          reconcile();
        }
      } catch (Exception e) {
        failed(e);
      }
    }

    private void reconcile() throws Exception {
      S found = wish.reconcile(connection.client(), this);
      lastLookNanos = System.nanoTime();
      if (found == null) {
        lookSoon();
        return;
      }
      state = found;
      failuresInARow = 0;
      refusalLogged = false;
      holders.forEach(holder -> holder.accept(found));
      releaseLeavers();
    }

    private void retire() throws Exception {
      CuratorFramework client = connection.client();
      if (wish.hasWritten()) {
        if (!connection.isConnected()) {
          return;
        }
        wish.withdraw(client);
      }
      retired = true;
      keepers.remove(key);
      releaseLeavers();
      // Without this, the client would keep the wish's entries until the node next changes.
      client
          .getZookeeperClient()
          .getZooKeeper()
          .removeWatches(
              key.path(), this, WatcherType.Any, true, (code, path, context) -> {}, null);
    }

    private void releaseLeavers() {
      awaitingWithdrawal.forEach(holder -> holder.released.complete(null));
      awaitingWithdrawal.clear();
    }

    private void failed(Exception failure) {
      if (retired || worker.isShutdown()) {
        return;
      }
      // A change of rights sends no event, so even a refusal is tried again.
      lookIn(FIRST_RETRY.multipliedBy(1L << Math.min(failuresInARow++, MAX_RETRY_DOUBLINGS)));
      if (isConnectionTrouble(failure)) {
        return;
      }
      ConfigurationException refusal = refusal(failure);
      if (!refusalLogged) {
        refusalLogged = true;
        log.warn("{}. Trying on in the background", refusal.getMessage(), refusal.getCause());
      }
      holders.forEach(holder -> holder.established.completeExceptionally(refusal));
      awaitingWithdrawal.forEach(holder -> holder.released.completeExceptionally(refusal));
    }

    private ConfigurationException refusal(Exception failure) {
      Ensemble ensemble = connection.ensemble();
      String refuses = ensemble + " refuses to " + wish.action() + ": ";
      if (failure instanceof KeeperException answer) {
        // Not kept as the cause: its message has the node's path, which may hold a token.
        return new ConfigurationException(
            refuses
                + (answer.code() == KeeperException.Code.NOAUTH
                    ? ensemble.whyUnauthorized()
                    : answer.code()));
      }
      if (failure instanceof ConfigurationException ours) {
        return new ConfigurationException("Cannot " + wish.action() + ": " + ours.getMessage());
      }
      return new ConfigurationException(refuses + failure, failure);
    }
  }
}
