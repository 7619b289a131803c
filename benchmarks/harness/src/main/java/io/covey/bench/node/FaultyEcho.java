package io.covey.bench.node;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;

/** Counts the attempts that reach it, and delays some if told to. Public for Dubbo's wrappers. */
public final class FaultyEcho implements Echo {
  private record Delay(int percent, long millis) {}

  private final LongAdder attempts = new LongAdder();
  private volatile Delay delay = new Delay(0, 0);

  @Override
  public String echo(String text) {
    attempts.increment();
    Delay current = delay;
    if (ThreadLocalRandom.current().nextInt(100) < current.percent()) {
      try {
        Thread.sleep(current.millis());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException("Interrupted in mid-call", e);
      }
    }
    return text;
  }

  @Override
  public CompletableFuture<String> echoAsync(String text) {
    return CompletableFuture.completedFuture(echo(text));
  }

  @Override
  public Order echoOrder(Order order) {
    return order;
  }

  @Override
  public byte[] echoBytes(byte[] bytes) {
    return bytes;
  }

  void delay(int percent, long millis) {
    delay = new Delay(percent, millis);
  }

  long attempts() {
    return attempts.sum();
  }
}
