package io.covey.cluster.internal.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.rpc.FailureKind;
import io.covey.rpc.RpcException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class FailoverTest {
  private final Fleet fleet = new Fleet();

  @BothWays
  void aSlowProviderIsFollowedByAHealthyOne(Mode mode) {
    fleet.provider().takes(5000);
    fleet.provider("weight=0");

    assertThat(fleet.reference().get(mode)).isEqualTo("P2");
    assertThat(fleet.calls).containsExactly("P1", "P2");
    assertThat(fleet.clock.elapsedMillis()).isEqualTo(1001);
    assertThat(fleet.clock.pendingTimers()).isZero();
  }

  @BothWays
  void threeAttemptsGoToThreeProviders(Mode mode) {
    fleet.providers(5).forEach(FakeProvider::breaks);

    fleet.reference().failure(mode);

    assertThat(fleet.calls).hasSize(3).doesNotHaveDuplicates();
  }

  @BothWays
  void theFailureListsEachAttemptKeepsTheCauseAndSaysWhyItStopped(Mode mode) {
    fleet.provider().takes(5000);

    RpcException failure = fleet.reference("retries=3", "timeout=200").failure(mode);

    assertThat(failure.getCode()).isEqualTo(RpcException.TIMEOUT_EXCEPTION);
    assertThat(failure.getAttempts()).hasSize(4);
    assertThat(failure.getCause()).isSameAs(failure.getAttempts().get(3).failure());
    assertThat(failure)
        .hasMessageContaining("Shop.get")
        .hasMessageContaining("retries=3 (set by the consumer) allows no more attempts")
        .hasMessageContaining(
            "attempt 4 on 192.0.2.1:20880: outcome unknown after 200 ms: no answer in 200");
  }

  @BothWays
  void aBusinessExceptionIsAResult(Mode mode) {
    var soldOut = new IllegalStateException("sold out");
    fleet.providers(2).forEach(provider -> provider.raises(soldOut));

    assertThat(fleet.reference().call(mode, fleet.get()).getException()).isSameAs(soldOut);
    assertThat(fleet.calls).hasSize(1);
  }

  @BothWays
  void whatCannotHealIsNotRetried(Mode mode) {
    fleet
        .providers(2)
        .forEach(p -> p.fails(RpcException.SERIALIZATION_EXCEPTION, FailureKind.FUTILE));

    assertThat(fleet.reference().failure(mode).getKind()).isEqualTo(FailureKind.FUTILE);
    assertThat(fleet.calls).hasSize(1);
  }

  @BothWays
  void aRetryUsesAFreshList(Mode mode) {
    fleet.provider().takes(5000);
    Fleet.Reference reference = fleet.reference();
    fleet.clock.schedule(fleet::provider, Duration.ofMillis(500));

    assertThat(reference.get(mode)).isEqualTo("P2");
  }

  @BothWays
  void theRealCauseSurvivesTheLastProviderLeaving(Mode mode) {
    FakeProvider only = fleet.provider().takes(5000);
    Fleet.Reference reference = fleet.reference();
    fleet.clock.schedule(() -> fleet.unregister(only), Duration.ofMillis(500));

    RpcException failure = reference.failure(mode);

    assertThat(failure.isTimeout()).isTrue();
    assertThat(failure).hasMessageContaining("nobody to retry on");
  }

  @BothWays
  void anAttemptThatWasNeverSentUsesUpNoRetry(Mode mode) {
    fleet.providers(4).forEach(FakeProvider::downUnnoticed);
    fleet.provider("weight=0");

    assertThat(fleet.reference("retries=0").get(mode)).isEqualTo("P5");
    assertThat(fleet.reference("cluster=failfast").get(mode)).isEqualTo("P5");
  }

  @BothWays
  void aCallDidNotRunOnlyIfNoAttemptDid(Mode mode) {
    FakeProvider first = fleet.provider().breaks();
    fleet.provider("weight=0").refuses();
    Fleet.Reference reference = fleet.reference("retries=1");

    assertThat(reference.failure(mode).getKind()).isEqualTo(FailureKind.OUTCOME_UNKNOWN);
    first.refuses();
    assertThat(reference.failure(mode).getKind()).isEqualTo(FailureKind.REFUSED);
  }

  @BothWays
  void failfastMakesOneAttempt(Mode mode) {
    fleet.providers(2).forEach(FakeProvider::breaks);

    assertThat(fleet.reference("cluster=failfast").failure(mode))
        .hasMessageContaining("cluster=failfast (set by the consumer) makes one attempt");
    assertThat(fleet.calls).hasSize(1);
  }

  @BothWays
  void callerAttachmentsReachEveryAttempt(Mode mode) {
    FakeProvider provider = fleet.provider().breaks();

    fleet.reference().failure(mode, fleet.get().withAttachment("tenant", "blue"));

    assertThat(provider.received())
        .extracting(attempt -> attempt.getAttachment("tenant"))
        .containsExactly("blue", "blue", "blue");
  }

  @Test
  void changingAnArgumentDoesNotChangeWhatARetrySends() {
    FakeProvider provider = fleet.provider().breaks();
    var argument = new StringBuilder("before");

    fleet.reference().invoker.invokeAsync(fleet.invocation("get", argument));
    argument.append(" and after");
    fleet.clock.advance(10);

    assertThat(provider.receivedArguments()).containsExactly("before", "before", "before");
  }

  @Test
  void aCancelledCallIsNotRetried() {
    fleet.provider().breaks();

    fleet.reference().invoker.invokeAsync(fleet.get()).cancel(false);
    fleet.clock.advance(10);

    assertThat(fleet.calls).hasSize(1);
  }
}
