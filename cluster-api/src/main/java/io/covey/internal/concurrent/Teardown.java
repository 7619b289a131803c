package io.covey.internal.concurrent;

import io.covey.internal.call.Futures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the steps of closing so that each gets its turn, whatever happened to those before. */
public final class Teardown {
  private static final Logger log = LoggerFactory.getLogger(Teardown.class);

  private Teardown() {}

  /**
   * Runs one step, and logs what it throws.
   *
   * @param what starts the log line, as in "Closing the registry"
   */
  public static void step(String what, Runnable step) {
    try {
      uninterrupted(step);
    } catch (Throwable failure) {
      log.warn("{} failed; going on with the rest", what, Futures.printable(failure));
    }
  }

  /**
   * Runs a step that waits. An interrupt that came before it is kept, but does not cut it short.
   */
  public static void uninterrupted(Runnable step) {
    boolean interrupted = Thread.interrupted();
    try {
      step.run();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
