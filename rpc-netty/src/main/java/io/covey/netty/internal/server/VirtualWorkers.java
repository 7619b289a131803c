package io.covey.netty.internal.server;

import io.covey.internal.protocol.Server;
import io.covey.netty.internal.transport.Transport;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** {@code threadpool="virtual"}: each request gets a virtual thread at once, so none waits. */
final class VirtualWorkers implements Workers {
  static final int FIRST_JDK = 21;

  /** Their stacks are on the heap, and that of a blocked service takes some kilobytes. */
  private static final int MAX_THREADS =
      (int) Math.min(100_000, Runtime.getRuntime().maxMemory() / (64 * 1024));

  private final Transport transport;
  private final ExecutorService threads;
  private final AtomicInteger running = new AtomicInteger();
  private final AtomicLong bytes = new AtomicLong();
  private final AtomicLong refused = new AtomicLong();

  VirtualWorkers(Transport transport) {
    this.transport = transport;
    // By reflection, since Covey is compiled for Java 17.
    try {
      Class<?> api = Class.forName("java.lang.Thread$Builder");
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      api.getMethod("name", String.class, long.class).invoke(builder, "covey-worker-", 1L);
      var factory = (ThreadFactory) api.getMethod("factory").invoke(builder);
      this.threads =
          (ExecutorService)
              Executors.class
                  .getMethod("newThreadPerTaskExecutor", ThreadFactory.class)
                  .invoke(null, factory);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This JDK has no virtual threads", e);
    }
  }

  @Override
  public void offer(Job job) {
    int count = running.incrementAndGet();
    long heldBytes = bytes.getAndAdd(job.bytes());
    if (count > MAX_THREADS) {
      refuse(job, MAX_THREADS + " virtual threads are busy (threadpool=virtual)");
    } else if (heldBytes > transport.backlogBytes()) {
      refuse(job, transport.backlogFull("requests are being served"));
    } else {
      try {
        threads.execute(() -> run(job));
      } catch (RejectedExecutionException closed) {
        refuse(job, "the service is stopping");
      }
    }
  }

  private void run(Job job) {
    Runnable sequel;
    try {
      sequel = job.run(System.nanoTime());
    } finally {
      free(job);
    }
    sequel.run();
  }

  private void refuse(Job job, String why) {
    refused.incrementAndGet();
    free(job);
    job.refuse(why);
  }

  private void free(Job job) {
    bytes.addAndGet(-job.bytes());
    running.decrementAndGet();
  }

  @Override
  public Server.PoolUse use(String name) {
    return new Server.PoolUse(name, MAX_THREADS, running.get(), 0, refused.get());
  }

  @Override
  public void retire() {
    threads.shutdown();
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
