package io.covey.cluster.internal.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.internal.call.Deadline;
import io.covey.rpc.Invocation;
import io.covey.rpc.RpcException;
import java.util.HashSet;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RetryLimitsTest {
  private final Fleet fleet = new Fleet();

  @Test
  void whenAllProvidersAreSlowTheBudgetKeepsTheLoadNearNormal() {
    fleet.providers(3).forEach(provider -> provider.takes(5000));

    int calls = fleet.reference().traffic(300, 30).size();

    assertThat((double) fleet.calls.size() / calls).isBetween(1.15, 1.25);
  }

  @BothWays
  void theBudgetSaysWhenItIsSpentAndFillsAgain(Mode mode) {
    fleet.provider().breaks();
    Fleet.Reference reference = fleet.reference("retry.budget.percent=0", "retry.budget.min=1");

    for (int i = 0; i < 5; i++) {
      assertThat(reference.failure(mode).getAttempts()).hasSize(3);
    }
    assertThat(reference.failure(mode)).hasMessageContaining("retry budget is spent");
    fleet.clock.advance(10_000);
    assertThat(reference.failure(mode).getAttempts()).hasSize(3);
  }

  @BothWays
  void theBudgetCanBeSwitchedOff(Mode mode) {
    fleet.provider().breaks();

    assertThat(fleet.reference("retry.budget=false", "retries=200").failure(mode).getAttempts())
        .hasSize(201);
  }

  @BothWays
  void backoffDoublesWithJitter(Mode mode) {
    fleet.provider().breaks().takes(0);
    Fleet.Reference reference = fleet.reference("retry.backoff=100");
    var durations = new HashSet<Long>();

    for (int i = 0; i < 5; i++) {
      long start = fleet.clock.elapsedMillis();
      reference.failure(mode);
      durations.add(fleet.clock.elapsedMillis() - start);
    }

    assertThat(durations).hasSizeGreaterThan(1).allMatch(millis -> millis >= 150 && millis <= 300);
  }

  @BothWays
  void aDeadlineCoversAllAttemptsAndIsPassedOn(Mode mode) {
    FakeProvider slow = fleet.provider().takes(5000);

    RpcException failure = fleet.reference("deadline=1300").failure(mode);

    assertThat(failure)
        .hasMessageContaining("no time is left of deadline=1300 (set by the consumer)");
    assertThat(fleet.clock.elapsedMillis()).isEqualTo(1300);
    assertThat(slow.received())
        .extracting(sent -> sent.getObjectAttachment("_TO"))
        .containsExactly(1000, 300);
  }

  @BothWays
  void anInheritedDeadlineWinsIfItIsEarlierAndNothingIsSentAfterIt(Mode mode) {
    FakeProvider provider = fleet.provider();
    fleet.provider("weight=0");
    Fleet.Reference reference = fleet.reference("deadline=900");
    Invocation nested =
        fleet.get().withDeadline(Deadline.ofRequest(Map.of("_TO", "40"), fleet.clock.nanoTime()));

    reference.call(mode, nested);
    fleet.clock.advance(40);
    RpcException late = reference.failure(mode, nested);

    assertThat(provider.received().get(0).attempt().timeoutMillis()).isEqualTo(40);
    assertThat(late.getCode()).isEqualTo(RpcException.TIMEOUT_TERMINATE);
    assertThat(late).hasMessageContaining("the 40 ms that the caller of this service allowed");
    assertThat(fleet.calls).hasSize(1);
  }

  @BothWays
  void failbackRetriesOutliveTheCallsDeadline(Mode mode) {
    FakeProvider provider = fleet.provider().takes(500);

    fleet.reference("cluster=failback", "deadline=100").get(mode);
    fleet.clock.advance(60_000);

    assertThat(provider.calls()).isEqualTo(2);
  }
}
