package io.covey.bench.node;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Counts the attempts that reach it, and delays, queues or fails them if told to. Public for
 * Dubbo's wrappers.
 */
public final class FaultyEcho implements Echo {
  private record Delay(int percent, long millis) {}

  private record Resource(Semaphore slots, long millis) {}

  private final LongAdder attempts = new LongAdder();
  private volatile Delay delay = new Delay(0, 0);
  private volatile @Nullable Resource resource;
  private volatile boolean throwing;

  @Override
  public String echo(String text) {
    attempts.increment();
    if (throwing) {
      throw new IllegalStateException("The pool is closed");
    }
    Delay current = delay;
    if (ThreadLocalRandom.current().nextInt(100) < current.percent()) {
      sleep(current.millis());
    }
    return text;
  }

  @Override
  public CompletableFuture<String> echoAsync(String text) {
    Resource scarce = resource;
    if (scarce != null) {
      scarce.slots().acquireUninterruptibly();
      try {
        sleep(scarce.millis());
      } finally {
        scarce.slots().release();
      }
    }
    return CompletableFuture.completedFuture(echo(text));
  }

  private static void sleep(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted in mid-call", e);
    }
  }

  @Override
  public Order echoOrder(Order order) {
    return order;
  }

  @Override
  public Page page(int number) {
    return Page.of(number);
  }

  @Override
  public byte[] echoBytes(byte[] bytes) {
    return bytes;
  }

  void delay(int percent, long millis) {
    delay = new Delay(percent, millis);
  }

  void slots(int count, long millis) {
    resource = new Resource(new Semaphore(count, true), millis);
  }

  void throwAlways(boolean throwing) {
    this.throwing = throwing;
  }

  long attempts() {
    return attempts.sum();
  }
}
