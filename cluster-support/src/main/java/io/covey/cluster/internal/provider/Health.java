package io.covey.cluster.internal.provider;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** Whether a provider is ejected. Calls read it without a lock; its {@link Ejector} changes it. */
final class Health {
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

  final AtomicReference<State> state = new AtomicReference<>(State.IN);
  final AtomicInteger failuresInARow = new AtomicInteger();

  // Guarded by the ejector.
  int ejections;
  long dueNanos;

  /** If it is out for being slow: in which method, and what its trial has to beat. */
  String slowMethod = "";

  long slowNanos;

  boolean isEjected() {
    State now = state.get();
    return now != State.IN && now != State.ADMITTED;
  }

  /** Returns whether the attempt that is starting is the trial. */
  boolean beginAttempt() {
    return state.get() == State.ADMITTED && state.compareAndSet(State.ADMITTED, State.ON_TRIAL);
  }
}
