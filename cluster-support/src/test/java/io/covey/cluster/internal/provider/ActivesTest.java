package io.covey.cluster.internal.provider;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.rpc.FailureKind;
import io.covey.rpc.RpcException;

/** The limit on the calls that one reference has pending at one provider. */
class ActivesTest {
  private final Fleet fleet = new Fleet();

  @BothWays
  void theExcessGoesToAProviderThatHasRoom(Mode mode) {
    fleet.provider().takes(500);
    fleet.provider("weight=0");
    Fleet.Reference reference = fleet.reference("actives=1");
    reference.invoker.invokeAsync(fleet.get());

    assertThat(reference.get(mode)).isEqualTo("P2");
    assertThat(fleet.clock.elapsedMillis()).isEqualTo(1);
  }

  @BothWays
  void whenAllAreFullACallWaitsForASlot(Mode mode) {
    FakeProvider provider = fleet.provider().takes(300);
    Fleet.Reference reference = fleet.reference("actives=1", "timeout=1000");
    reference.invoker.invokeAsync(fleet.invocation("get", "first"));
    reference.invoker.invokeAsync(fleet.invocation("get", "second"));

    assertThat(reference.get(mode)).isEqualTo("P1");

    assertThat(fleet.clock.elapsedMillis()).isEqualTo(900);
    assertThat(provider.receivedArguments()).containsExactly("first", "second", "a");
  }

  @BothWays
  void theWaitEndsWithTheTimeout(Mode mode) {
    fleet.provider().takes(5000);
    Fleet.Reference reference = fleet.reference("actives=1", "timeout=200", "retries=0");
    reference.invoker.invokeAsync(fleet.get().withAttachment("timeout", "9000"));

    RpcException failure = reference.failure(mode);

    assertThat(failure).hasMessageContainingAll("actives=1", "200 ms");
    assertThat(failure.getKind()).isEqualTo(FailureKind.NOT_SENT);
    assertThat(fleet.clock.elapsedMillis()).isEqualTo(200);
  }
}
