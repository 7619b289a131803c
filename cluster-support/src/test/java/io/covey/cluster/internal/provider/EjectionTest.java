package io.covey.cluster.internal.provider;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Logs;
import io.covey.cluster.fixture.Mode;
import io.covey.rpc.FailureKind;
import io.covey.rpc.RpcException;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EjectionTest {
  private final Fleet fleet = new Fleet();
  private final List<FakeProvider> providers = fleet.providers(3);
  private final FakeProvider sick = providers.get(0);

  private int callsToSick(Fleet.Reference reference, int seconds, Runnable beforeEach) {
    int before = sick.calls();
    reference.traffic(300, seconds, beforeEach);
    return sick.calls() - before;
  }

  private int callsToSick(Fleet.Reference reference, int seconds) {
    return callsToSick(reference, seconds, () -> {});
  }

  @BothWays
  void fiveFailuresInARowEject(Mode mode) {
    sick.breaks();
    Fleet.Reference reference = fleet.reference();

    for (int i = 0; i < 60; i++) {
      reference.get(mode);
    }

    assertThat(sick.calls()).isEqualTo(5);
  }

  @ParameterizedTest
  @ValueSource(ints = {1000, 10_000})
  void aFrozenProviderCostsNoCallAndOnlyEchoesGoToItLater(int timeout) {
    Fleet.Reference reference = fleet.reference("timeout=" + timeout);
    reference.traffic(300, 5);
    sick.takes(1_000_000);

    var calls = reference.traffic(300, 13);

    assertThat(callsToSick(reference, 60)).isZero();
    assertThat(calls).allMatch(call -> call.isDone() && !call.isCompletedExceptionally());
    assertThat(sick.echoes()).as("the time out doubles").isBetween(2, 4);
  }

  @Test
  void anEchoAndThenOneCallLetItBack() {
    Fleet.Reference reference = fleet.reference();
    sick.breaks();

    assertThat(callsToSick(reference, 10)).as("five failures and one trial").isBetween(6, 7);
    sick.answers("P1");
    reference.traffic(300, 10);
    assertThat(callsToSick(reference, 3)).isBetween(250, 350);
  }

  @Test
  void aLowSuccessRateEjects() {
    Fleet.Reference reference = fleet.reference("eject.failures=0");
    var random = new Random(2);
    Runnable failHalf =
        () -> {
          if (random.nextBoolean()) {
            sick.breaks();
          } else {
            sick.answers("P1");
          }
        };

    reference.traffic(300, 2, failHalf);

    assertThat(callsToSick(reference, 3, failHalf)).isZero();
  }

  @Test
  void latencyFarAboveThePeersEjectsUntilItIsQuickAgain() {
    Fleet.Reference reference = fleet.reference();
    sick.takes(400);

    reference.traffic(300, 2);
    assertThat(callsToSick(reference, 30)).as("only trials").isBetween(1, 3);
    sick.takes(1);
    reference.traffic(300, 30);
    assertThat(callsToSick(reference, 1)).isGreaterThan(70);
  }

  @Test
  void whatAllShareAndWhatIsNotItsFaultEjectsNobody() {
    try (var logs = new Logs()) {
      Fleet.Reference reference = fleet.reference();
      providers.forEach(provider -> provider.takes(800));
      reference.traffic(300, 5);
      sick.raises(new IOException());
      reference.traffic(300, 5);
      sick.fails(RpcException.SERIALIZATION_EXCEPTION, FailureKind.FUTILE);
      reference.traffic(300, 5);

      assertThat(logs.warnings()).isEmpty();
    }
  }

  @Test
  void atMostHalfAreOut() {
    fleet.provider();
    providers.forEach(FakeProvider::breaks);
    Fleet.Reference reference = fleet.reference("cluster=failfast");
    reference.traffic(300, 1);
    fleet.calls.clear();

    reference.traffic(300, 1);

    assertThat(new HashSet<>(fleet.calls)).hasSize(2).contains("P4");
  }

  @BothWays
  void anEjectedProviderIsALastResortAndStillGetsBroadcasts(Mode mode) {
    Fleet.Reference reference =
        fleet.reference("put.cluster=broadcast", "pair.cluster=forking", "forks=0");
    sick.breaks();
    reference.traffic(300, 1);
    sick.answers("P1");
    fleet.calls.clear();

    reference.call(mode, fleet.invocation("put", "a"));
    reference.call(mode, fleet.invocation("pair", "a", "b"));
    assertThat(fleet.calls).containsExactly("P1", "P2", "P3", "P1", "P2", "P3");

    providers.subList(1, 3).forEach(FakeProvider::breaks);
    fleet.calls.clear();
    assertThat(reference.get(mode)).isEqualTo("P1");
    assertThat(fleet.calls).hasSize(3).endsWith("P1");
  }

  @Test
  void aRestartForgivesAndTheSwitchTurnsItOff() {
    Fleet.Reference reference = fleet.reference();
    sick.breaks();
    assertThat(callsToSick(fleet.reference("eject=false"), 2)).isGreaterThan(150);
    reference.traffic(300, 1);

    fleet.reregister(sick.answers("P1"), "timestamp", "1");

    assertThat(callsToSick(reference, 1)).isGreaterThan(70);
  }
}
