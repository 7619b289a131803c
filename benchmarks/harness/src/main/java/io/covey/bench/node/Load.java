package io.covey.bench.node;

import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Calls at a fixed rate, however slow the answers. Latency counts from the time that a call was
 * due, so a pause in the caller cannot hide one in the callee.
 */
final class Load {
  private static final Logger log = LoggerFactory.getLogger(Load.class);
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final int LOGGED_FAILURES = 5;
  private static final String PADDING = "x".repeat(120);

  private final Echo echo;
  private final Style style;
  private final int perSecond;
  private final long[] latencyNanos;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Semaphore ended = new Semaphore(0);
  private final AtomicInteger succeeded = new AtomicInteger();
  private final AtomicInteger failed = new AtomicInteger();
  private final CompletableFuture<Integer> made;
  private volatile boolean stopped;

  /** Starts at once. */
  Load(Echo echo, Style style, int perSecond, int maxCalls) {
    this.echo = echo;
    this.style = style;
    this.perSecond = perSecond;
    latencyNanos = new long[maxCalls];
    // What a call that never ends counts as.
    Arrays.fill(latencyNanos, PATIENCE.toNanos());
    made = CompletableFuture.supplyAsync(this::pace, threads);
  }

  /** Makes no further call. */
  void stop() {
    stopped = true;
  }

  /** Waits for the last call to be made, and for all to end. */
  Outcome await() throws InterruptedException {
    int calls = made.join();
    if (!ended.tryAcquire(calls, PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      log.warn("{} calls never ended", calls - ended.availablePermits());
    }
    int lost = calls - succeeded.get();
    long[] sorted = Arrays.stream(latencyNanos, 0, calls).sorted().toArray();
    threads.shutdownNow();
    threads.awaitTermination(1, TimeUnit.SECONDS);
    return new Outcome(calls, lost, Duration.ofNanos(sorted[(int) Math.ceil(calls * 0.99) - 1]));
  }

  private int pace() {
    long start = System.nanoTime();
    int calls = 0;
    do {
      long due = start + TimeUnit.SECONDS.toNanos(calls) / perSecond;
      while (due - System.nanoTime() > 0) {
        LockSupport.parkNanos(due - System.nanoTime());
      }
      call(calls++, due);
    } while (calls < latencyNanos.length && !stopped);
    return calls;
  }

  private void call(int number, long dueNanos) {
    String text = PADDING + (10_000_000 + number);
    send(text, style.blocks(number))
        .whenComplete(
            (answer, failure) -> {
              latencyNanos[number] = System.nanoTime() - dueNanos;
              if (text.equals(answer)) {
                succeeded.incrementAndGet();
              } else if (failed.incrementAndGet() <= LOGGED_FAILURES) {
                log.warn("Call {} failed, with the answer {}", number, answer, failure);
              }
              ended.release();
            });
  }

  private CompletableFuture<String> send(String text, boolean blocking) {
    try {
      return blocking
          ? CompletableFuture.supplyAsync(() -> echo.echo(text), threads)
          : echo.echoAsync(text);
    } catch (RuntimeException e) {
      return CompletableFuture.failedFuture(e);
    }
  }
}
