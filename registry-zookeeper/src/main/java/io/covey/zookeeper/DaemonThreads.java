package io.covey.zookeeper;

import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;

/** The registry's threads, none of which keeps the JVM alive. */
final class DaemonThreads {
  private DaemonThreads() {}

  static Thread thread(String name, Runnable task) {
    var thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  /** Has one thread, and drops the tasks that come after its shutdown. */
  static ScheduledThreadPoolExecutor scheduler(String name) {
    return new ScheduledThreadPoolExecutor(
        1, task -> thread(name, task), new ThreadPoolExecutor.DiscardPolicy());
  }
}
