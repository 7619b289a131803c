package io.covey.cluster.internal.limit;

import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Real consumers in front of {@link QueueingProvider}s. Calls arrive at random, from a seed. */
final class QueueingFleet {
  final Fleet fleet;
  final Random random;
  final List<QueueingProvider> providers = new ArrayList<>();
  final List<Fleet.Reference> consumers = new ArrayList<>();
  final Shape shape;

  /**
   * What a fleet is made of.
   *
   * @param varied whether the time in a slot is exponential, and not constant
   */
  record Shape(
      QueueingProvider.Kind kind,
      int providers,
      int slots,
      int holdMillis,
      boolean varied,
      int timeoutMillis,
      int consumers) {
    /** In calls a second. */
    double capacity() {
      return providers * slots * 1000.0 / holdMillis;
    }
  }

  /** What became of the calls of one period. It fills as the clock moves on. */
  static final class Tally {
    final List<Long> servedMillis = new ArrayList<>();
    final List<Long> failedMillis = new ArrayList<>();
    final List<String> failures = new ArrayList<>();

    static long median(List<Long> millis) {
      return millis.stream().sorted().toList().get(millis.size() / 2);
    }
  }

  QueueingFleet(long seed, Shape shape, String... consumerSettings) {
    this.shape = shape;
    fleet = new Fleet(seed);
    random = new Random(~seed);
    for (FakeProvider listed : fleet.providers(shape.providers())) {
      providers.add(
          new QueueingProvider(
              shape.kind(),
              fleet.clock,
              listed,
              shape.slots(),
              () -> nanos(shape.holdMillis(), shape.varied())));
    }
    for (int i = 0; i < shape.consumers(); i++) {
      consumers.add(
          fleet.reference("timeout=" + shape.timeoutMillis(), String.join("&", consumerSettings)));
    }
  }

  long nanos(double meanMillis, boolean varied) {
    return (long) (meanMillis * 1e6 * (varied ? -Math.log(1 - random.nextDouble()) : 1));
  }

  /** Offers this multiple of the capacity, and moves the clock. */
  Tally offer(double load, long millis) {
    Tally tally = schedule("get", load * shape.capacity(), millis);
    fleet.clock.advance(millis);
    return tally;
  }

  /** Plans calls for the time to come. */
  Tally schedule(String method, double perSecond, long millis) {
    var tally = new Tally();
    for (long at = 0; at < millis * 1_000_000; at += nanos(1000 / perSecond, true)) {
      fleet.clock.schedule(() -> call(method, tally), Duration.ofNanos(at));
    }
    return tally;
  }

  void call(String method, Tally tally) {
    long start = fleet.clock.elapsedMillis();
    consumers
        .get(random.nextInt(consumers.size()))
        .invoker
        .invokeAsync(fleet.invocation(method, "a"))
        .whenComplete(
            (result, failure) -> {
              (failure == null ? tally.servedMillis : tally.failedMillis)
                  .add(fleet.clock.elapsedMillis() - start);
              if (failure != null && tally.failures.size() < 10) {
                tally.failures.add(failure.getMessage());
              }
            });
  }

  void settle() {
    fleet.clock.advance(4L * shape.timeoutMillis());
  }

  /** The attempts that an adaptive limit has turned away, at either end. */
  long shed() {
    return providers.stream().mapToLong(provider -> provider.limits.shed()).sum()
        + consumers.stream()
            .mapToLong(consumer -> consumer.owner.counters().attemptsShed.sum())
            .sum();
  }

  long attempts() {
    return providers.stream().mapToLong(provider -> provider.attempts).sum();
  }
}
