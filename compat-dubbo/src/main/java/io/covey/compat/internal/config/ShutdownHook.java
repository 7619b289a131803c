package io.covey.compat.internal.config;

/** Runs an action when the JVM stops, unless it is removed first. */
public final class ShutdownHook {
  private final Thread thread;

  public ShutdownHook(Runnable action) {
    thread = new Thread(action, "covey-shutdown");
    Runtime.getRuntime().addShutdownHook(thread);
  }

  public void remove() {
    try {
      Runtime.getRuntime().removeShutdownHook(thread);
    } catch (IllegalStateException stoppingAlready) {
      // Then it runs, and stopping twice does no harm.
    }
  }
}
