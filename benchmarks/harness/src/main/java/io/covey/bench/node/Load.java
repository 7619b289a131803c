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
import java.util.stream.IntStream;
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
  private final Ending[] endings;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Semaphore ended = new Semaphore(0);
  private final AtomicInteger failed = new AtomicInteger();
  private final CompletableFuture<Integer> made;
  private volatile boolean stopped;

  private enum Ending {
    SERVED,
    FAILED,
    SHED
  }

  /** Starts at once. */
  Load(Echo echo, Style style, int perSecond, int maxCalls) {
    this.echo = echo;
    this.style = style;
    this.perSecond = perSecond;
    latencyNanos = new long[maxCalls];
    // What a call that never ends counts as.
    Arrays.fill(latencyNanos, PATIENCE.toNanos());
    endings = new Ending[maxCalls];
    Arrays.fill(endings, Ending.FAILED);
    made = CompletableFuture.supplyAsync(this::pace, threads);
  }

  /** Makes no further call. */
  void stop() {
    stopped = true;
  }

  /** Waits for the last call to be made, and for all to end. Counts every so many, from one on. */
  Outcome await(int from, int every) throws InterruptedException {
    int calls = made.join();
    if (!ended.tryAcquire(calls, PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      log.warn("{} calls never ended", calls - ended.availablePermits());
    }
    threads.shutdownNow();
    threads.awaitTermination(1, TimeUnit.SECONDS);
    int[] counted = IntStream.iterate(from, call -> call < calls, call -> call + every).toArray();
    int[] served = IntStream.of(counted).filter(call -> endings[call] == Ending.SERVED).toArray();
    int[] lost = IntStream.of(counted).filter(call -> endings[call] != Ending.SERVED).toArray();
    int shed = (int) IntStream.of(lost).filter(call -> endings[call] == Ending.SHED).count();
    return new Outcome(
        counted.length,
        lost.length,
        shed,
        latency(counted, 0.99),
        latency(served, 0.5),
        latency(lost, 0.5));
  }

  private Duration latency(int[] calls, double quantile) {
    long[] sorted = IntStream.of(calls).mapToLong(call -> latencyNanos[call]).sorted().toArray();
    return Duration.ofNanos(
        sorted.length == 0 ? 0 : sorted[(int) Math.ceil(sorted.length * quantile) - 1]);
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
                endings[number] = Ending.SERVED;
              } else if (String.valueOf(failure).contains("adaptive.limit")) {
                endings[number] = Ending.SHED;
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
