package io.covey.cluster.internal.limit;

import static io.covey.cluster.internal.limit.QueueingProvider.Kind.COVEY;
import static io.covey.cluster.internal.limit.QueueingProvider.Kind.DUBBO;
import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.internal.limit.QueueingFleet.Shape;
import io.covey.cluster.internal.limit.QueueingFleet.Tally;
import io.covey.cluster.internal.provider.Provider;
import java.time.Duration;
import java.util.Collections;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The limit at both ends, against a queueing model. {@code -Dlimit.seed} draws other arrivals. */
@Tag("slow")
final class AdaptiveLimitTest {
  private static final long SEED = Long.getLong("limit.seed", 1);

  /** Providers, slots, milliseconds in a slot, whether that varies, the timeout, and consumers. */
  static Stream<Shape> shapes() {
    return Stream.of(QueueingProvider.Kind.values())
        .flatMap(
            kind ->
                Stream.of(
                    new Shape(kind, 3, 5, 50, false, 1000, 1),
                    new Shape(kind, 3, 5, 50, true, 1000, 8),
                    new Shape(kind, 1, 5, 50, true, 1000, 1),
                    new Shape(kind, 1, 1, 5, false, 200, 2),
                    new Shape(kind, 2, 2, 10, true, 300, 4),
                    new Shape(kind, 8, 2, 100, true, 3000, 3),
                    new Shape(kind, 2, 20, 400, false, 1000, 1),
                    new Shape(kind, 2, 40, 300, false, 1000, 4),
                    new Shape(kind, 3, 4, 500, true, 10_000, 2),
                    new Shape(kind, 1, 8, 60, false, 1000, 20)));
  }

  static Stream<Arguments> overloads() {
    return shapes()
        .flatMap(shape -> Stream.of(1.3, 2.0, 4.0).map(load -> Arguments.of(shape, load)));
  }

  private static Shape usual(QueueingProvider.Kind kind) {
    return new Shape(kind, 3, 5, 50, false, 1000, 1);
  }

  @ParameterizedTest
  @MethodSource("overloads")
  void servesWhatTheFleetCanAndRefusesTheRestQuickly(Shape shape, double load) {
    var model = new QueueingFleet(SEED, shape);
    long timeout = shape.timeoutMillis();
    model.offer(load, 15 * timeout);
    long attemptsBefore = model.attempts();
    Tally steady = model.offer(load, 15 * timeout);
    long attempts = model.attempts() - attemptsBefore;
    model.offer(0.5, Math.max(3000, 2 * timeout));
    long shed = model.shed();
    Tally after = model.offer(0.5, 5 * timeout);
    model.settle();

    double possible = shape.capacity() * 15 * (double) timeout / 1000;
    int calls = steady.servedMillis.size() + steady.failedMillis.size();
    assertThat(steady.servedMillis.size() / possible)
        .isGreaterThan(shape.kind() == DUBBO && shape.consumers() > 10 ? 0.7 : 0.85);
    // Consumers that each have their own limit of a few calls steer less exactly.
    boolean oneLimit = shape.consumers() == 1;
    assertThat(Tally.median(steady.servedMillis))
        .isLessThan(shape.holdMillis() + timeout * (oneLimit ? 35 : 65) / 100);
    assertThat(Tally.median(steady.failedMillis)).isLessThan(5);
    assertThat((double) attempts)
        .as("no retry storm")
        .isLessThan(
            1.25 * calls + 10.0 * shape.consumers() * (15.0 * (double) timeout / 1000 + 10));
    assertThat(after.failures).isEmpty();
    assertThat(model.shed()).isEqualTo(shed);
  }

  @ParameterizedTest
  @ValueSource(strings = {"adaptive.limit=false", "get.adaptive.limit=false"})
  void switchedOffItLetsTheFleetCollapse(String setting) {
    var model = new QueueingFleet(SEED, usual(DUBBO), setting);
    model.offer(2, 15_000);
    Tally steady = model.offer(2, 10_000);
    model.settle();

    assertThat(model.shed()).isZero();
    assertThat(steady.servedMillis).hasSizeLessThan(1000);
  }

  @Test
  void providersProtectThemselvesFromConsumersThatHaveNoLimit() {
    var model =
        new QueueingFleet(
            SEED, usual(COVEY), "adaptive.limit=false", "eject=false", "retry.budget=false");
    model.offer(2, 5000);
    Tally steady = model.offer(2, 10_000);

    assertThat(model.providers).allMatch(provider -> provider.limits.inForce().containsKey("get"));
    model.settle();
    assertThat(steady.servedMillis).hasSizeGreaterThan(2800);
    assertThat(steady.failures.get(0)).contains("is overloaded", "adaptive.limit=true lets only");
    assertThat(model.providers).allMatch(provider -> provider.limits.inForce().isEmpty());
  }

  @Test
  void aConsumersRefusalSaysWhyAndIsNotRetried() {
    var model = new QueueingFleet(SEED, usual(DUBBO));
    model.offer(2, 10_000);
    Tally steady = model.offer(2, 1000);

    assertThat(steady.failures.get(0))
        .contains("no provider has room", "the provider is overloaded", "adaptive.limit=true")
        .doesNotContain("attempt 2");
    assertThat(model.consumers.get(0).providers())
        .allMatch(provider -> provider.limits().containsKey("get"))
        .noneMatch(Provider::isEjected);
  }

  @ParameterizedTest
  @CsvSource({"COVEY, true", "COVEY, false", "DUBBO, true"})
  void aProviderThatFreezesUnderOverloadIsAvoidedAndSoonBack(
      QueueingProvider.Kind kind, boolean consumerLimits) {
    var model = new QueueingFleet(SEED, usual(kind), "adaptive.limit=" + consumerLimits);
    QueueingProvider frozen = model.providers.get(0);
    model.offer(2, 10_000);
    frozen.pause(Duration.ofSeconds(21));
    model.offer(2, 10_000);
    long before = frozen.attempts;
    model.offer(2, 10_000);
    assertThat(frozen.attempts - before)
        .as("probes and last resorts, of 6,000 calls")
        .isLessThan(300);

    model.offer(0.4, 30_000);
    before = frozen.attempts;
    model.offer(0.4, 10_000);
    assertThat(frozen.attempts - before).isGreaterThan(300);
  }

  @ParameterizedTest
  @CsvSource({"COVEY, 300", "COVEY, 600", "DUBBO, 400", "DUBBO, 600"})
  void aMethodThatTakesMuchOfItsTimeoutIsServedInFullSoonAfterAShortOverload(
      QueueingProvider.Kind kind, int millis) {
    var model = new QueueingFleet(SEED, new Shape(kind, 1, millis / 20, millis, false, 1000, 1));
    model.offer(0.5, 5000);
    model.offer(2, 8000);
    model.offer(0.6, 3000);
    long shed = model.shed();
    model.offer(0.6, 30_000);

    assertThat(shed).isPositive();
    assertThat(model.shed()).isEqualTo(shed);
  }

  @ParameterizedTest
  @CsvSource({"COVEY, 40", "COVEY, 60", "DUBBO, 40", "DUBBO, 60"})
  void anUnfairLockDoesNotHideAnOverload(QueueingProvider.Kind kind, int percentJumping) {
    var model = new QueueingFleet(SEED, new Shape(kind, 1, 2, 40, false, 1000, 1));
    model.providers.get(0).jumpsTheQueue = () -> model.random.nextInt(100) < percentJumping;
    model.offer(2, 15_000);
    Tally steady = model.offer(2, 20_000);
    model.settle();

    assertThat(steady.servedMillis).as("of 1,000 that it can do").hasSizeGreaterThan(850);
    assertThat(Tally.median(steady.failedMillis)).isLessThan(5);
  }

  @Test
  void theQueueCanBeTuned() {
    long[] medians =
        Stream.of("adaptive.limit.percent=10", "adaptive.limit.percent=50", "adaptive.limit.min=70")
            .mapToLong(
                setting -> {
                  var model = new QueueingFleet(SEED, usual(DUBBO), setting);
                  model.offer(2, 15_000);
                  return Tally.median(model.offer(2, 5000).servedMillis);
                })
            .toArray();

    assertThat(medians[0]).isBetween(50L, 180L);
    assertThat(medians[1]).isBetween(450L, 600L);
    assertThat(medians[2]).isBetween(650L, 750L);
  }

  @ParameterizedTest
  @EnumSource
  void anOverloadAfterAQuietTimeIsNotTakenForAPause(QueueingProvider.Kind kind) {
    var model = new QueueingFleet(SEED, usual(kind));
    model.offer(0.5, 5000);
    model.fleet.clock.advance(60_000);
    model.offer(2, 4000);

    assertThat(model.shed()).isPositive();
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void refusesNothingAtTwoThirdsOfCapacityOrInABurstThatCanBeServed(Shape shape) {
    var model = new QueueingFleet(SEED, shape);
    model.offer(2.0 / 3, 20L * shape.timeoutMillis());
    model.settle();
    var burst = new Tally();
    for (int i = 0; i < shape.capacity() * shape.timeoutMillis() / 1000 * 0.4; i++) {
      model.call("get", burst);
    }
    model.settle();

    assertThat(burst.servedMillis).isNotEmpty();
    assertThat(model.shed()).isZero();
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void refusesNothingWhenATenthOfCallsAreSlowByNature(Shape shape) {
    var model = new QueueingFleet(SEED, shape);
    for (QueueingProvider provider : model.providers) {
      provider.extraNanos =
          () -> model.random.nextInt(10) == 0 ? model.nanos(2.0 * shape.timeoutMillis(), true) : 0;
    }
    Tally calls = model.offer(0.6, 30L * shape.timeoutMillis());

    assertThat(calls.servedMillis).anyMatch(millis -> millis > shape.timeoutMillis());
    assertThat(model.shed()).isZero();
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void refusesNothingDuringWarmUp(Shape shape) {
    var model = new QueueingFleet(SEED, shape);
    double timeout = shape.timeoutMillis();
    for (QueueingProvider provider : model.providers) {
      provider.extraNanos =
          () ->
              model.nanos(
                  2
                      * timeout
                      * Math.exp((double) -model.fleet.clock.elapsedMillis() / (3 * timeout)),
                  false);
    }
    Tally calls = model.offer(0.4, 20L * shape.timeoutMillis());

    assertThat(calls.failures).isNotEmpty();
    assertThat(model.shed()).isZero();
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void refusesNothingAfterALongPause(Shape shape) {
    // In a small fleet, the retries that every consumer may always make are an overload in
    // themselves.
    var model =
        new QueueingFleet(
            SEED,
            shape,
            "retry.budget.min=" + (int) Math.min(10, shape.capacity() / 30 / shape.consumers()));
    model.offer(0.4, 10L * shape.timeoutMillis());
    model.providers.forEach(
        provider -> provider.pause(Duration.ofMillis(3L * shape.timeoutMillis())));
    Tally calls = model.offer(0.4, 30L * shape.timeoutMillis());

    assertThat(calls.failures).isNotEmpty();
    assertThat(model.shed()).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void refusesNothingWhenAllCallsAreSlowWithNoQueue(QueueingProvider.Kind kind) {
    var model = new QueueingFleet(SEED, usual(kind));
    model.offer(0.25, 10_000);
    model.providers.forEach(provider -> provider.extraNanos = () -> 1_200_000_000);
    Tally calls = model.offer(0.25, 30_000);

    assertThat(calls.servedMillis).hasSizeLessThan(10);
    assertThat(model.shed()).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void anOverloadedMethodGetsNoOtherRefused(QueueingProvider.Kind kind) {
    var model = new QueueingFleet(SEED, usual(kind));
    // Until the first answers are late, nothing stops the overloaded method from taking all
    // workers.
    Tally atTheStart = model.schedule("put", 100, 8000);
    model.offer(2, 8000);
    Tally later = model.schedule("put", 100, 20_000);
    model.offer(2, 20_000);
    model.settle();

    assertThat(atTheStart.failures).noneMatch(message -> message.contains("adaptive.limit"));
    assertThat(later.failures).isEmpty();
    assertThat(Collections.max(later.servedMillis)).isLessThan(10);
  }

  @ParameterizedTest
  @EnumSource
  void followsACapacityThatChanges(QueueingProvider.Kind kind) {
    var model = new QueueingFleet(SEED, usual(kind));
    model.offer(2, 10_000);
    model.providers.forEach(provider -> provider.holdNanos = () -> 400_000_000);
    model.offer(2, 30_000);
    Tally slower = model.offer(2, 40_000);
    model.providers.forEach(provider -> provider.holdNanos = () -> 10_000_000);
    model.offer(2, 3000);
    Tally faster = model.offer(2, 5000);
    model.settle();

    assertThat(slower.servedMillis).hasSizeGreaterThan(1050);
    assertThat(faster.failures).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void callsThatHangForGoodDoNotKeepTheLimitInForce(QueueingProvider.Kind kind) {
    var model = new QueueingFleet(SEED, usual(kind));
    model.offer(2, 10_000);
    model.providers.forEach(provider -> provider.extraNanos = () -> Duration.ofDays(1).toNanos());
    model.offer(2, 2000);
    model.providers.forEach(provider -> provider.extraNanos = () -> 0);
    model.offer(0.5, 3000);
    Tally after = model.offer(0.5, 5000);
    model.settle();

    assertThat(after.failures).isEmpty();
  }
}
