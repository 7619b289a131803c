package io.covey.demo.consumer;

import io.covey.demo.api.Greeter;
import io.covey.rpc.RpcException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** An ordinary bean that is given a reference, and keeps asking it for greetings. */
public final class Visitors {
  private final Greeter greeter;
  private final int count;
  private final long pauseMillis;
  private final ScheduledExecutorService threads;

  public Visitors(Greeter greeter, int count, long pauseMillis) {
    this.greeter = greeter;
    this.count = count;
    this.pauseMillis = pauseMillis;
    this.threads = Executors.newScheduledThreadPool(count);
  }

  public void start() {
    for (int i = 1; i <= count; i++) {
      String name = "visitor " + i;
      threads.scheduleWithFixedDelay(() -> visit(name), 0, pauseMillis, TimeUnit.MILLISECONDS);
    }
  }

  private void visit(String name) {
    try {
      System.out.println(greeter.greet(name));
    } catch (RpcException e) {
      // Thrown only when the strategy has given up. The message lists every attempt.
      System.out.println("Failed: " + e.getMessage());
    }
  }

  /** Lets the running calls finish: references stay open until all beans are destroyed. */
  public void stop() throws InterruptedException {
    threads.shutdown();
    threads.awaitTermination(15, TimeUnit.SECONDS);
  }
}
