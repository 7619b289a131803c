package io.covey.bench.node;

import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs workloads, one at a time. A call succeeds only if its answer is right. */
final class Driver {
  private static final Logger log = LoggerFactory.getLogger(Driver.class);
  private static final String TEXT = "0123456789abcdef".repeat(8);
  private static final int LOGGED_FAILURES = 3;

  /** What a failed call counts as, so that failing fast cannot improve a percentile. */
  private static final long FAILURE_NANOS = TimeUnit.MINUTES.toNanos(1);

  /** How long after its end a round at a fixed rate may go on working off a backlog. */
  private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final Echo echo;
  private final Order order = Order.withLines(10);
  private final Page page = Page.of(1);
  private final byte[] megabyte = new byte[1 << 20];
  private final LongAdder succeeded = new LongAdder();
  private final AtomicLong failed = new AtomicLong();
  private final Histogram latencyNanos = new ConcurrentHistogram(FAILURE_NANOS, 3);

  /** The callers outlive a round, so that their context switches can be read after it. */
  private final ExecutorService callers = Executors.newFixedThreadPool(Workload.ECHO.inFlight());

  Driver(Echo echo) {
    this.echo = echo;
    new Random(1).nextBytes(megabyte);
  }

  /** Calls for that long and waits for every call to end. Only latency heeds the rate. */
  Readings run(Workload workload, Duration time, int perSecond) throws InterruptedException {
    succeeded.reset();
    failed.set(0);
    latencyNanos.reset();
    long start = System.nanoTime();
    long end = start + time.toNanos();
    switch (workload) {
      case ECHO, SINGLE, FILTER -> flatOut(workload, end, this::echoText);
      case ORDER -> flatOut(workload, end, () -> order.matches(echo.echoOrder(order)));
      case PAGE -> flatOut(workload, end, () -> page.matches(echo.page(1)));
      case LARGE -> flatOut(workload, end, () -> Arrays.equals(megabyte, echo.echoBytes(megabyte)));
      case ASYNC -> async(workload.inFlight(), end);
      case LATENCY -> {
        var next = new AtomicLong();
        onCallers(workload, () -> paced(next, start, end, perSecond));
      }
    }
    var readings =
        new Readings()
            .with("seconds", (System.nanoTime() - start) / 1e9)
            .with("succeeded", succeeded.doubleValue())
            .with("failed", failed.doubleValue());
    if (workload == Workload.LATENCY) {
      readings
          .with("p50_us", latencyNanos.getValueAtPercentile(50) / 1e3)
          .with("p99_us", latencyNanos.getValueAtPercentile(99) / 1e3)
          .with("p999_us", latencyNanos.getValueAtPercentile(99.9) / 1e3);
    }
    return readings;
  }

  private boolean echoText() {
    return TEXT.equals(echo.echo(TEXT));
  }

  private void flatOut(Workload workload, long end, BooleanSupplier call) {
    onCallers(
        workload,
        () -> {
          while (System.nanoTime() - end < 0) {
            attempt(call);
          }
        });
  }

  /** A free caller takes the next call of the schedule, whose latency counts from its due time. */
  private void paced(AtomicLong next, long start, long end, int perSecond) {
    BooleanSupplier call = this::echoText;
    while (true) {
      long due = start + TimeUnit.SECONDS.toNanos(next.getAndIncrement()) / perSecond;
      if (due - end >= 0) {
        return;
      }
      while (due - System.nanoTime() > 0) {
        LockSupport.parkNanos(due - System.nanoTime());
      }
      boolean answered =
          System.nanoTime() - end < GRACE_NANOS
              ? attempt(call)
              : count(false, new TimeoutException("The round ended before the call's turn"));
      latencyNanos.recordValue(
          answered ? Math.min(System.nanoTime() - due, FAILURE_NANOS) : FAILURE_NANOS);
    }
  }

  private void async(int inFlight, long end) throws InterruptedException {
    var free = new Semaphore(inFlight);
    BiConsumer<@Nullable String, @Nullable Throwable> ended =
        (answer, failure) -> {
          count(TEXT.equals(answer), failure);
          free.release();
        };
    while (System.nanoTime() - end < 0) {
      free.acquire();
      try {
        echo.echoAsync(TEXT).whenComplete(ended);
      } catch (RuntimeException e) {
        ended.accept(null, e);
      }
    }
    free.acquire(inFlight);
  }

  private void onCallers(Workload workload, Runnable loop) {
    Stream.generate(() -> CompletableFuture.runAsync(loop, callers))
        .limit(workload.inFlight())
        .toList()
        .forEach(CompletableFuture::join);
  }

  private boolean attempt(BooleanSupplier call) {
    try {
      return count(call.getAsBoolean(), null);
    } catch (RuntimeException e) {
      return count(false, e);
    }
  }

  private boolean count(boolean right, @Nullable Throwable failure) {
    if (right) {
      succeeded.increment();
    } else if (failed.incrementAndGet() <= LOGGED_FAILURES) {
      log.warn("A call failed or got a wrong answer", failure);
    }
    return right;
  }
}
