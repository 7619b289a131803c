package io.covey.zookeeper.internal.connection;

import io.covey.registry.internal.tracking.DaemonThreads;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.WatchedEvent;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.ZooKeeper;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks after the states that Curator leaves to its user: a login that was refused, a session that
 * the servers have forgotten, and a server that has gone silent. It counts its own rounds, not
 * time, so that a pause of this process is not blamed on a server. Thread-safe.
 */
final class Watchdog {
  private static final Logger log = LoggerFactory.getLogger(Watchdog.class);

  private static final long ROUND_MILLIS = 250;
  private static final int ROUNDS_BEFORE_PING = 2;
  private static final int ROUNDS_FOR_ANSWER = 6;
  private static final int MAX_LOGIN_DOUBLINGS = 6;
  private static final int ROUNDS_TO_FORGIVE = 240;

  private final ScheduledExecutorService rounds =
      DaemonThreads.scheduler("covey-zookeeper-watchdog");
  private final Consumer<Outage> onOutage;
  private final Runnable onAnswer;
  private final BooleanSupplier connected;

  private volatile @Nullable Session session;
  private volatile boolean waitingForServer;
  private volatile boolean pinging;
  private volatile boolean silent;
  private volatile boolean pingAnswered;

  // Only the watchdog's thread uses these.
  private int roundsWaited;
  private int roundsPinging;
  private int roundsRefused;
  private int refusedLogins;
  private long roundsLoggedIn;

  /** One client of ZooKeeper's, and the watcher by which Curator follows it. */
  record Session(ZooKeeper zooKeeper, Watcher curator, ServerFinder finder) {}

  /** Takes what to run when a silent server answers again. */
  Watchdog(BooleanSupplier connected, Consumer<Outage> onOutage, Runnable onAnswer) {
    this.connected = connected;
    this.onOutage = onOutage;
    this.onAnswer = onAnswer;
  }

  void start() {
    rounds.scheduleWithFixedDelay(
        this::guardedRound, ROUND_MILLIS, ROUND_MILLIS, TimeUnit.MILLISECONDS);
  }

  void follow(Session next) {
    session = next;
  }

  /** Says whether someone is waiting for a server's answer. An idle connection is not tested. */
  void setWaiting(boolean waiting) {
    waitingForServer = waiting;
  }

  void connected() {
    silent = false;
  }

  boolean isSilent() {
    return silent;
  }

  /** False once a login has been refused, which ends the client without Curator's noticing. */
  boolean isSessionAlive() {
    Session current = session;
    return current != null && current.zooKeeper().getState().isAlive();
  }

  /** A throw would end all further rounds. */
  private void guardedRound() {
    try {
      round();
    } catch (RuntimeException e) {
      log.warn("Looking after a ZooKeeper session failed", e);
    }
  }

  private void round() {
    Session current = session;
    if (current == null) {
      return;
    }
    if (current.zooKeeper().getState() == ZooKeeper.States.AUTH_FAILED) {
      logInAgainSoon(current);
    } else if (current.finder().isSessionRefused() && isSessionAlive()) {
      // Servers that lost their data neither accept the old session nor expire it.
      current.zooKeeper().getTestable().injectSessionExpiration();
    } else {
      testServer(current.zooKeeper());
      if (++roundsLoggedIn > ROUNDS_TO_FORGIVE) {
        refusedLogins = 0;
      }
    }
  }

  private void logInAgainSoon(Session refused) {
    onOutage.accept(new Outage("it refuses the SASL login", true, false));
    if (++roundsRefused > 1 << Math.min(refusedLogins, MAX_LOGIN_DOUBLINGS)) {
      roundsRefused = 0;
      refusedLogins++;
      roundsLoggedIn = 0;
      refused
          .curator()
          .process(
              new WatchedEvent(
                  Watcher.Event.EventType.None, Watcher.Event.KeeperState.Expired, null));
    }
  }

  private void testServer(ZooKeeper zooKeeper) {
    roundsWaited = waitingForServer ? roundsWaited + 1 : 0;
    if (pinging) {
      if (++roundsPinging == ROUNDS_FOR_ANSWER && connected.getAsBoolean()) {
        silent = true;
        onOutage.accept(new Outage("its server has stopped answering", true, false));
      }
    } else if (silent && pingAnswered) {
      silent = false;
      onAnswer.run();
    } else if (roundsWaited >= ROUNDS_BEFORE_PING) {
      pinging = true;
      roundsPinging = 0;
      zooKeeper.exists("/", false, (code, path, context, stat) -> answered(Code.get(code)), null);
    }
  }

  private void answered(Code code) {
    pingAnswered = code == Code.OK || code == Code.NOAUTH;
    pinging = false;
  }

  void stop() {
    rounds.shutdownNow();
  }
}
