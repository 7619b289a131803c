package io.covey.registry.internal.tracking;

import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;

/** The registry's threads, none of which keeps the JVM alive. */
public final class DaemonThreads {
  private DaemonThreads() {}

  public static Thread thread(String name, Runnable task) {
    var thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  /** Has one thread, and drops the tasks that come after its shutdown. */
  public static ScheduledThreadPoolExecutor scheduler(String name) {
    return new ScheduledThreadPoolExecutor(
        1, task -> thread(name, task), new ThreadPoolExecutor.DiscardPolicy());
  }
}
