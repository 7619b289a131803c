package io.covey.internal.concurrent;

/** A clock that tells the real time. What is left to decide is where its tasks run. */
@FunctionalInterface
public interface SystemClock extends Clock {
  @Override
  default long nanoTime() {
    return System.nanoTime();
  }

  @Override
  default long currentTimeMillis() {
    return System.currentTimeMillis();
  }
}
