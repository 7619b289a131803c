package io.covey.cluster.internal.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Result;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Closing one reference while it has calls. */
class ClosingTest {
  private final Fleet fleet = Fleet.scripted(1);

  @BothWays
  void pendingCallsFinishWithTheirRetriesAndNewOnesAreRefused(Mode mode) {
    FakeProvider first = fleet.provider().breaks().takes(50);
    fleet.provider("weight=0").takes(50);
    Fleet.Reference reference = fleet.reference();
    CompletableFuture<Result> pending = reference.invoker.invokeAsync(fleet.get());

    CompletableFuture<?> closed = reference.owner.closeWhenIdle(Duration.ofSeconds(10));
    assertThat(reference.failure(mode).getKind()).isEqualTo(FailureKind.NOT_SENT);
    assertThat(closed).isNotDone();

    fleet.clock.advance(100);
    assertThat(pending.getNow(null).getValue()).isEqualTo("P2");
    assertThat(closed).isDone();
    assertThat(first.invokersOpen()).isZero();
    assertThat(fleet.clock.pendingTimers()).isZero();
  }

  @Test
  void aCallThatNeverEndsHoldsItOpenOnlyUntilTheLimit() {
    fleet.script.filter = (next, invocation) -> new CompletableFuture<>();
    fleet.provider();
    Fleet.Reference reference = fleet.reference("reference.filter=scripted");
    CompletableFuture<Result> held = reference.invoker.invokeAsync(fleet.get());

    reference.owner.closeWhenIdle(Duration.ofSeconds(10));
    fleet.clock.advance(9_999);
    assertThat(fleet.registry.watches()).isPositive();

    fleet.clock.advance(1);
    assertThat(fleet.registry.watches()).isZero();

    fleet.clock.advance(1000);
    assertThatThrownBy(() -> held.getNow(null)).hasMessageContaining("was closed");
    assertThat(reference.owner.calls().inFlight()).isZero();
  }
}
