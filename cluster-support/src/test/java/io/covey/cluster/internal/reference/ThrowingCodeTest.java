package io.covey.cluster.internal.reference;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.cluster.fixture.Script;
import io.covey.cluster.fixture.Unprintable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Foreign code that throws ends its own call, and harms nothing else. */
class ThrowingCodeTest {
  private final Fleet fleet = Fleet.scripted(1);

  @BothWays
  void aBroadcastEndsAlthoughABusinessExceptionHasNoMessage(Mode mode) {
    fleet.provider().raises(new Unprintable());
    fleet.provider();
    Fleet.Reference reference = fleet.reference("cluster=broadcast");

    assertThat(reference.call(mode, fleet.get()).getException() instanceof Unprintable).isTrue();
    assertThat(fleet.calls).containsExactly("P1", "P2");
  }

  @BothWays
  void aFilterThatRejectsItsInputFailsTheCallAtOnceAndNobodyIsBlamed(Mode mode) {
    var runs = new AtomicInteger();
    fleet.script.filter =
        (next, invocation) -> {
          runs.incrementAndGet();
          throw new IllegalArgumentException("bad input");
        };
    fleet.providers(4);
    Fleet.Reference reference = fleet.reference("reference.filter=scripted");

    for (int i = 0; i < 50; i++) {
      assertThat(reference.failure(mode)).hasRootCauseMessage("bad input");
    }

    assertThat(runs).hasValue(50);
    assertThat(reference.owner.counters().ejections.sum()).isZero();
  }

  @BothWays
  void aFilterThatThrowsInACompletionDoesNotRunTheCallAgain(Mode mode) {
    fleet.script.filter =
        (next, invocation) ->
            next.invokeAsync(invocation)
                .thenApply(
                    result -> {
                      throw new IllegalStateException("bad reply");
                    });
    fleet.providers(2);

    assertThat(fleet.reference("reference.filter=scripted").failure(mode))
        .hasRootCauseMessage("bad reply");
    assertThat(fleet.calls).hasSize(1);
  }

  @BothWays
  void anExtensionThatReturnsNullIsNamed(Mode mode) {
    fleet.script.filter = (next, invocation) -> null;
    fleet.providers(2);

    for (String place : Script.PLACES) {
      assertThat(fleet.reference(place).failure(mode))
          .hasMessageContainingAll(Script.class.getName(), "returned no future");
    }
  }

  @Test
  void allElseClosesWhenAStrategysDestroyThrows() {
    fleet.script.destroying =
        () -> {
          throw new IllegalStateException("broken");
        };
    FakeProvider provider = fleet.provider();

    fleet.reference("cluster=blocking").owner.close();

    assertThat(provider.invokersOpen()).isZero();
    assertThat(fleet.registry.watches()).isZero();
  }

  @BothWays
  void theDeadlineEndsACallThatAnExtensionHolds(Mode mode) {
    fleet.script.filter = (next, invocation) -> new CompletableFuture<>();
    fleet.provider();
    Fleet.Reference reference = fleet.reference("reference.filter=scripted", "deadline=500");

    assertThat(reference.failure(mode)).hasMessageContaining("deadline=500");
    assertThat(fleet.clock.elapsedMillis()).isEqualTo(600);
    assertThat(reference.inFlight()).isZero();
  }
}
