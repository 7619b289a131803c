package io.covey.cluster.internal.provider;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** Whether a provider is ejected. Calls read it without a lock; its {@link Ejector} changes it. */
final class Health {
  private static final AtomicReferenceFieldUpdater<Health, State> STATE =
      AtomicReferenceFieldUpdater.newUpdater(Health.class, State.class, "state");
  private static final AtomicIntegerFieldUpdater<Health> FAILURES =
      AtomicIntegerFieldUpdater.newUpdater(Health.class, "failuresInARow");

  enum State {
    IN,
    /** Sitting out its time. */
    OUT,
    /** Its time is up, and an echo is on its way. */
    PROBING,
    /** It answered the echo, and may take one call. */
    ADMITTED,
    /** That call decides whether it is back. */
    ON_TRIAL
  }

  volatile State state = State.IN;
  volatile int failuresInARow;

  /** Whether an attempt has found it overloaded since the ejector last looked. */
  volatile boolean overloaded;

  /** Whether it throws often enough to be ejected, if only its peers did not. */
  volatile boolean throwsOften;

  /** Whether it has answered enough calls to tell that it does not throw often. */
  volatile boolean throwsSeldom;

  /** Why it was last ejected. */
  volatile String reason = "";

  // Only the ejector touches the rest, under its own lock.
  int ejections;
  long dueNanos;

  /** If it is out for standing out from its peers, what its trial has to disprove. */
  Outliers.@Nullable Finding finding;

  boolean isEjected() {
    State now = state;
    return now != State.IN && now != State.ADMITTED;
  }

  /** Returns whether the attempt that is starting is the trial. */
  boolean beginAttempt() {
    return state == State.ADMITTED && STATE.compareAndSet(this, State.ADMITTED, State.ON_TRIAL);
  }

  /** Returns how many there have now been in a row. */
  int countFailure() {
    return FAILURES.incrementAndGet(this);
  }
}
