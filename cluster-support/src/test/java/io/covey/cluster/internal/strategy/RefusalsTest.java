package io.covey.cluster.internal.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.internal.call.Refusal;
import io.covey.rpc.FailureKind;
import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What one provider refuses before running is futile only there. */
class RefusalsTest {
  private final Fleet fleet = new Fleet();

  static Stream<Arguments> strategiesAndModes() {
    return Stream.of(
            "failover",
            "failfast",
            "failsafe",
            "failback",
            "available",
            "hedging",
            "forking&forks=1",
            "failover&sticky=true",
            "failover&loadbalance=consistenthash")
        .flatMap(strategy -> Stream.of(Mode.values()).map(mode -> Arguments.of(strategy, mode)));
  }

  @ParameterizedTest
  @MethodSource("strategiesAndModes")
  void aRollingUpgradeThatAddsAMethodLosesNoCall(String strategy, Mode mode) {
    fleet.provider().lacksTheMethod();
    fleet.provider();
    Fleet.Reference reference =
        fleet.reference("cluster=" + strategy, "retries=0&idempotent=false");

    for (int i = 0; i < 40; i++) {
      assertThat(reference.call(mode, fleet.invocation("get", "key" + i)).getValue())
          .isEqualTo("P2");
    }
    assertThat(reference.owner.counters().ejections.sum()).isZero();
  }

  @BothWays
  void addressesThatNowRunAnotherApplicationCostNoCallAndNoBudget(Mode mode) {
    fleet.provider().refuses(Refusal.UNKNOWN_METHOD, FailureKind.REFUSED);
    fleet.provider().refuses(Refusal.TOKEN, FailureKind.FUTILE);
    fleet.provider();
    Fleet.Reference reference = fleet.reference("retry.budget.min=0&retry.budget.percent=0");

    assertThat(Stream.generate(() -> reference.get(mode)).limit(600)).containsOnly("P3");
    assertThat(reference.owner.counters().retriesDenied.sum()).isZero();
  }

  @BothWays
  void theOnlyWillingProviderOfALargeFleetIsFound(Mode mode) {
    fleet.providers(99).forEach(FakeProvider::lacksTheMethod);
    fleet.provider("weight=1");

    assertThat(fleet.reference("cluster=failfast").get(mode)).isEqualTo("P100");
  }

  @BothWays
  void aProviderGetsCallsAgainOnceItHasTheMethod(Mode mode) {
    FakeProvider upgraded = fleet.provider().lacksTheMethod();
    fleet.provider();
    Fleet.Reference reference = fleet.reference("loadbalance=roundrobin");
    assertThat(reference.get(mode)).isEqualTo("P2");

    upgraded.answers("P1");
    fleet.clock.advance(60_000);

    assertThat(reference.reached()).isEqualTo("P1 P2");
  }

  @BothWays
  void ifAllRefuseEachIsAskedOnceAndTheCallFails(Mode mode) {
    fleet.providers(3).forEach(FakeProvider::lacksTheMethod);

    RpcException failure = fleet.reference().failure(mode);

    assertThat(failure.getKind()).isEqualTo(FailureKind.FUTILE);
    assertThat(fleet.calls).containsExactlyInAnyOrder("P1", "P2", "P3");
  }

  @BothWays
  void movingOnFromAnOverloadedProviderCostsBudget(Mode mode) {
    fleet.provider().refuses();
    fleet.provider("weight=0");

    assertThat(fleet.reference("cluster=failfast").get(mode)).isEqualTo("P2");
    assertThat(
            fleet
                .reference("cluster=failfast", "retry.budget.min=0&retry.budget.percent=0")
                .failure(mode)
                .getKind())
        .isEqualTo(FailureKind.REFUSED);
  }

  @BothWays
  void anAttemptFollowsItsProviderToANewEntry(Mode mode) {
    FakeProvider restarted =
        fleet.provider("token=old").refuses(Refusal.TOKEN, FailureKind.FUTILE).takes(10);
    Fleet.Reference reference = fleet.reference("retries=0");
    fleet.clock.schedule(
        () -> {
          fleet.reregister(restarted, "token", "new");
          restarted.answers("ok");
        },
        Duration.ofMillis(5));

    assertThat(reference.get(mode)).isEqualTo("ok");
  }
}
