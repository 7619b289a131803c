package io.covey.cluster.internal.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.internal.call.Arguments;
import io.covey.internal.call.MethodDescriptor;
import io.covey.rpc.Invocation;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HedgingTest {
  private final Fleet fleet = new Fleet();

  @BothWays
  void theSecondAnswerWinsWhenTheFirstProviderIsSlowerThanOfLate(Mode mode) {
    FakeProvider first = fleet.provider().takes(10);
    fleet.provider("weight=0").takes(10);
    Fleet.Reference reference = fleet.reference("cluster=hedging");
    assertThat(reference.shares(100)).containsOnlyKeys("P1");
    assertThat(fleet.clock.pendingTimers()).isZero();

    first.takes(500);
    long start = fleet.clock.elapsedMillis();

    assertThat(reference.get(mode)).isEqualTo("P2");
    assertThat(fleet.clock.elapsedMillis() - start).isBetween(20L, 23L);
  }

  @Test
  void rareStallsVanishForLittleExtraLoad() {
    List<FakeProvider> providers = fleet.providers(3);
    var random = new Random(5);
    Runnable stallSome =
        () ->
            providers.forEach(p -> p.takes(random.nextInt(50) == 0 ? 500 : 2 + random.nextInt(3)));

    var calls = fleet.reference("cluster=hedging").traffic(300, 20, stallSome);
    fleet.clock.advance(1000);

    assertThat(calls.stream().filter(call -> call.join() > 50).count())
        .isLessThan(calls.size() / 100);
    assertThat(fleet.calls.size()).isLessThan(calls.size() * 105 / 100);
  }

  @Test
  void whenEveryCallIsSlowTheCapHolds() {
    fleet.providers(3).forEach(provider -> provider.takes(200));

    int calls = fleet.reference("cluster=hedging", "hedge.delay=5").traffic(300, 30).size();

    assertThat(fleet.calls.size() - calls).isBetween(calls * 8 / 100, calls * 10 / 100);
  }

  @BothWays
  void aFailedAttemptWaitsForItsHedgeAndThenItIsFailover(Mode mode) {
    fleet.provider().breaks().takes(20);
    FakeProvider second = fleet.provider("weight=0").takes(50);
    Fleet.Reference reference =
        fleet.reference("cluster=hedging", "hedge.delay=5", "hedge.percent=100");

    assertThat(reference.get(mode)).isEqualTo("P2");
    assertThat(fleet.calls).containsExactly("P1", "P2");
    second.breaks();
    assertThat(reference.failure(mode).getAttempts()).hasSize(4);
  }

  @BothWays
  void noHedgeWithoutAnotherProviderOrForACallThatIsNotIdempotent(Mode mode) {
    String eager = "cluster=hedging&hedge.delay=5&hedge.percent=100";
    fleet.provider().takes(100);
    fleet.reference(eager).get(mode);
    fleet.provider().takes(100);
    fleet.reference(eager, "idempotent=false").get(mode);

    assertThat(fleet.calls).hasSize(2);
  }

  @BothWays
  void aStickyReferenceStaysWithItsProvider(Mode mode) {
    fleet.providers(3).forEach(provider -> provider.takes(20));
    // Each call is slow enough for a hedge, which the cap then forbids.
    Fleet.Reference reference =
        fleet.reference("cluster=hedging&sticky=true&hedge.delay=5&hedge.percent=1");

    assertThat(Stream.generate(() -> reference.get(mode)).limit(20).distinct()).hasSize(1);
  }

  @BothWays
  void eachMethodOfAGenericReferenceHasItsOwnUsualTime(Mode mode) {
    List<FakeProvider> providers = fleet.providers(2);
    Fleet.Reference reference = fleet.reference("cluster=hedging");
    reference.shares(100, generic("get"));

    providers.forEach(provider -> provider.takes(200));
    reference.call(mode, generic("put"));
    assertThat(reference.owner.counters().hedges.sum()).isZero();

    reference.call(mode, generic("get"));
    assertThat(reference.owner.counters().hedges.sum()).isOne();
  }

  private Invocation generic(String method) {
    var arguments =
        new Arguments(MethodDescriptor.INVOKE, new Object[] {method, null, new Object[] {"a"}});
    return new Invocation(fleet.get().scope(), arguments, Map.of());
  }
}
