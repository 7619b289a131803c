package io.covey.netty.internal.server;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the methods that hold a large part of a pool's workers. Thread-safe. */
final class Hogs {
  /** Looking at every worker is too much work to do for each request. */
  private static final long FRESH_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private final int largePart;
  private final Supplier<Stream<String>> running;
  private volatile Found latest;

  private record Found(Set<String> methods, long nanos) {}

  /** Takes the size of the pool, and a way to list the method that each busy worker runs. */
  Hogs(int threads, Supplier<Stream<String>> running) {
    this.largePart = Math.max(2, threads / 10);
    this.running = running;
    this.latest = new Found(Set.of(), System.nanoTime() - FRESH_NANOS);
  }

  /** Whether some method holds a tenth of the workers or more, and this one does not. */
  boolean crowdOut(String method, long nowNanos) {
    Found found = latest;
    if (nowNanos - found.nanos() >= FRESH_NANOS) {
      Map<String, Long> held =
          running.get().collect(Collectors.groupingBy(name -> name, Collectors.counting()));
      held.values().removeIf(workers -> workers < largePart);
      found = new Found(Set.copyOf(held.keySet()), nowNanos);
      latest = found;
    }
    return !found.methods().isEmpty() && !found.methods().contains(method);
  }
}
