package io.covey.integration;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Calls without a pause until it is closed, and then asserts that no call has failed. */
final class Traffic implements AutoCloseable {
  private static final Duration LONGEST = Duration.ofMinutes(3);

  private final AtomicLong calls = new AtomicLong();
  private final CompletableFuture<Void> loop;
  private volatile boolean closed;

  Traffic(Runnable call) {
    long start = System.nanoTime();
    loop =
        CompletableFuture.runAsync(
            () -> {
              while (!closed && System.nanoTime() - start < LONGEST.toNanos()) {
                call.run();
                calls.incrementAndGet();
                LockSupport.parkNanos(Duration.ofMillis(2).toNanos());
              }
            },
            task -> new Thread(task, "traffic").start());
    awaitMore();
  }

  void awaitMore() {
    long before = calls.get();
    await().atMost(Duration.ofMinutes(1)).until(() -> loop.isDone() || calls.get() > before + 100);
  }

  @Override
  public void close() {
    awaitMore();
    closed = true;
    loop.join();
  }
}
