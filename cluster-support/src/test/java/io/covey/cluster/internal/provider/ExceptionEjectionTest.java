package io.covey.cluster.internal.provider;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Providers that are up, but throw. */
@Tag("slow")
final class ExceptionEjectionTest {
  private final Fleet fleet = new Fleet();
  private final Random random = new Random(1);

  private static Result broken() {
    return Result.ofException(new IllegalStateException("the pool is closed"));
  }

  /** Returns how many threw. */
  private int call(
      Fleet.Reference reference,
      Mode mode,
      int perSecond,
      int seconds,
      Supplier<Invocation> calls) {
    int thrown = 0;
    long start = fleet.clock.elapsedMillis();
    for (long i = 1; i <= (long) perSecond * seconds; i++) {
      thrown += reference.call(mode, calls.get()).hasException() ? 1 : 0;
      fleet.clock.advance(Math.max(0, start + i * 1000 / perSecond - fleet.clock.elapsedMillis()));
    }
    return thrown;
  }

  private static long ejections(Fleet.Reference reference) {
    return reference.owner.counters().ejections.sum();
  }

  @BothWays
  void oneThatThrowsIsSetAsideUntilItRecoversAndNoCallIsRepeated(Mode mode) {
    FakeProvider bad = fleet.providers(3).get(0);
    var reference = fleet.reference();
    call(reference, mode, 100, 20, fleet::get);
    bad.behaves(invocation -> broken());

    assertThat(call(reference, mode, 100, 10, fleet::get)).isPositive();
    assertThat(call(reference, mode, 100, 30, fleet::get)).isLessThan(5);
    assertThat(fleet.calls).hasSize(6000);
    assertThat(reference.providers().map(Provider::ejectedBecause).toList().get(0))
        .matches("in get, \\d+% of calls throw, against 0%");

    bad.answers("P1");
    call(reference, mode, 10, 45, fleet::get);
    assertThat(reference.reached()).isEqualTo("P1 P2 P3");
  }

  @ParameterizedTest
  @CsvSource({
    "2, 1, 20, 100, 0",
    "3, 1, 300, 100, 20",
    "5, 2, 50, 100, 0",
    "10, 1, 100, 60, 5",
    "30, 3, 300, 80, 30"
  })
  void holdsAcrossFleetsRatesAndShares(
      int size, int bad, int perSecond, int badPercent, int usualPercent) {
    List<FakeProvider> providers = fleet.providers(size);
    for (int i = 0; i < size; i++) {
      int percent = i < bad ? badPercent : usualPercent;
      providers
          .get(i)
          .behaves(invocation -> random.nextInt(100) < percent ? broken() : Result.empty());
    }
    var reference = fleet.reference();
    call(reference, Mode.ASYNC, perSecond, 20, fleet::get);
    fleet.calls.clear();
    call(reference, Mode.ASYNC, perSecond, 30, fleet::get);

    int fairShare = perSecond * 30 / size;
    for (int i = 0; i < size; i++) {
      int got = Collections.frequency(fleet.calls, providers.get(i).name());
      assertThat(got)
          .isBetween(i < bad ? 0 : fairShare * 3 / 4, i < bad ? fairShare * 3 / 4 : fairShare * 3);
    }
  }

  @ParameterizedTest
  @CsvSource({"3, 2, 1", "6, 4, 3", "10, 7, 5"})
  void asManyAsMayGoAreEjectedWhenMostThrow(int size, int bad, int ejected) {
    fleet.providers(size).subList(0, bad).forEach(each -> each.behaves(invocation -> broken()));
    var reference = fleet.reference();
    call(reference, Mode.ASYNC, 100, 5, fleet::get);

    assertThat(reference.providers().filter(Provider::isEjected)).hasSize(ejected);
    assertThat(reference.providers().skip(bad)).noneMatch(Provider::isEjected);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void outageThatAllSharedIsNotHeldAgainstThemBesideANewcomer(int size) {
    List<FakeProvider> providers = fleet.providers(size);
    providers.forEach(each -> each.behaves(invocation -> broken()));
    var reference = fleet.reference();
    call(reference, Mode.ASYNC, 100, 12, fleet::get);
    providers.forEach(each -> each.answers("well"));
    fleet.provider();
    call(reference, Mode.ASYNC, 100, 20, fleet::get);

    assertThat(ejections(reference)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"2, 10, 50", "3, 100, 100", "3, 30, 30", "20, 60, 50", "20, 200, 5"})
  void nobodyIsEjectedWhenAllThrowAlike(int size, int perSecond, int percent) {
    List<FakeProvider> providers = new ArrayList<>(fleet.providers(size));
    var reference = fleet.reference();
    call(reference, Mode.ASYNC, perSecond, 20, fleet::get);
    providers.add(fleet.provider()); // It has no good history to hide behind.
    providers.forEach(
        each ->
            each.behaves(invocation -> random.nextInt(100) < percent ? broken() : Result.empty()));

    assertThat(call(reference, Mode.ASYNC, perSecond, 60, fleet::get)).isPositive();
    assertThat(ejections(reference)).isZero();
  }

  @BothWays
  void declaredExceptionsAreAnswers(Mode mode) {
    List<FakeProvider> providers = fleet.providers(5);
    providers.get(0).raises(new NoSuchElementException());
    providers.get(1).raises(new IOException());
    var reference = fleet.reference();
    call(reference, mode, 100, 10, () -> fleet.invocation("take", "a"));
    assertThat(ejections(reference)).isZero();

    providers.get(2).raises(new NullPointerException());
    call(reference, mode, 100, 10, () -> fleet.invocation("take", "a"));
    assertThat(reference.providers().filter(Provider::isEjected).map(Object::toString))
        .containsExactly("192.0.2.3:20880");
  }

  @BothWays
  void aBadKeyIsNotTheFaultOfTheProviderThatItHashesTo(Mode mode) {
    List<FakeProvider> providers = fleet.providers(3);
    providers.forEach(
        each ->
            each.behaves(call -> call.getArguments()[0].equals("bad") ? broken() : Result.empty()));
    var reference = fleet.reference("loadbalance=consistenthash");
    Supplier<Invocation> calls =
        () -> fleet.invocation("get", random.nextBoolean() ? "bad" : "key" + random.nextInt(500));
    call(reference, mode, 100, 30, calls);
    assertThat(ejections(reference)).isZero();

    providers.get(1).behaves(call -> broken());
    call(reference, mode, 100, 10, calls);
    assertThat(reference.providers().filter(Provider::isEjected).map(Object::toString))
        .containsExactly("192.0.2.2:20880");
  }

  @BothWays
  void badCallsAreNotTheFaultOfTheProviderThatTheyStickTo(Mode mode) {
    List<FakeProvider> providers = fleet.providers(3);
    var reference = fleet.reference("sticky=true");
    call(reference, mode, 100, 3, fleet::get);
    providers.stream().filter(each -> each.calls() > 0).forEach(FakeProvider::down);
    providers.forEach(each -> each.behaves(call -> broken()));

    assertThat(call(reference, mode, 100, 10, fleet::get)).isEqualTo(1000);
    assertThat(ejections(reference)).isZero();
  }

  @BothWays
  void aMethodThatWorksDoesNotLetItBack(Mode mode) {
    fleet
        .providers(3)
        .get(0)
        .behaves(call -> call.getMethodName().equals("get") ? broken() : Result.empty());
    var reference = fleet.reference();
    Supplier<Invocation> calls =
        () -> fleet.invocation(random.nextInt(5) == 0 ? "get" : "put", "a");
    call(reference, mode, 200, 5, calls);

    assertThat(call(reference, mode, 200, 30, calls)).isLessThan(5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"eject.exception.percent=0", "eject=false"})
  void canBeSwitchedOff(String setting) {
    fleet.providers(3).get(0).behaves(call -> broken());
    var reference = fleet.reference(setting);

    assertThat(call(reference, Mode.ASYNC, 100, 10, fleet::get)).isGreaterThan(280);
  }

  @Test
  void anExceptionThatDubboWouldNotSendCounts() {
    List<FakeProvider> providers = fleet.providers(4);
    providers.get(0).withholds("acme.Broken: boom");
    providers.get(1).withholds("null");
    var reference = fleet.reference();
    reference.traffic(100, 4);

    assertThat(reference.providers().filter(Provider::isEjected).map(Object::toString))
        .containsExactly("192.0.2.1:20880");
  }

  @BothWays
  void aFailureNamesWhoIsEjected(Mode mode) {
    List<FakeProvider> providers = fleet.providers(2);
    providers.get(0).behaves(call -> broken());
    var reference = fleet.reference("retries=0");
    call(reference, mode, 100, 2, fleet::get);
    providers.get(1).breaks();

    assertThat(reference.failure(mode))
        .hasMessageContaining(
            "192.0.2.1:20880 is ejected: in get, 100% of calls throw, against 0%");
  }
}
