package io.covey.netty.internal.server;

import io.covey.internal.protocol.Server;

/** The threads that run services. Thread-safe. */
sealed interface Workers permits PooledWorkers, VirtualWorkers {
  /** Work that is either run or refused. */
  interface Job {
    /** The size of the request that it holds. */
    int bytes();

    /** Tells the calls of one method from those of others. Never blocks. */
    String method();

    /** Does the work without throwing, and returns what is to follow once its place is free. */
    Runnable run(long nowNanos);

    /** Never blocks. */
    void refuse(String why);
  }

  /** Never blocks. */
  void offer(Job job);

  Server.PoolUse use(String name);

  /** Takes no more jobs, and ends the threads after those that it has. */
  void retire();

  /** Drops the jobs that wait and interrupts those that run. */
  void close();
}
