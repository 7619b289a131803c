package io.covey.cluster.internal.reference;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.cluster.fixture.Script;
import io.covey.rpc.RpcContext;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A call whose caller gives up: by an interrupt if it blocks, else by a cancel. */
class AbandonedCallsTest {
  private final Fleet fleet = Fleet.scripted(1);

  static Stream<Arguments> layersAndModes() {
    return Stream.concat(
            Script.PLACES.stream(),
            Stream.of(
                "mock=return null",
                "mock=true",
                "deadline=5000",
                "retry.backoff=20",
                "cluster=hedging&hedge.delay=30",
                "cluster=broadcast",
                "group=*"))
        .flatMap(layer -> Stream.of(Mode.values()).map(mode -> Arguments.of(layer, mode)));
  }

  @ParameterizedTest
  @MethodSource("layersAndModes")
  void noLayerLetsAFurtherAttemptStart(String layer, Mode mode) {
    // A cancel of such a derived future does not reach the one that it derives from.
    fleet.script.filter =
        (next, invocation) -> next.invokeAsync(invocation).thenApply(result -> result);
    fleet.providers(3).forEach(provider -> provider.breaks().takes(50));
    Fleet.Reference reference = fleet.reference(layer, "retries=3");

    reference.abandonAfter(10, mode, fleet.begin("get", "a"));
    assertThat(reference.inFlight()).isZero();

    fleet.clock.advance(60_000);
    assertThat(fleet.calls).hasSize(1);
    assertThat(fleet.clock.pendingTimers()).isZero();
  }

  @Test
  void interruptsUnderABlockingStrategyFreeTheSlots() {
    fleet.provider().takes(500);
    Fleet.Reference reference = fleet.reference("cluster=blocking", "actives=2");

    reference.abandonAfter(10, Mode.BLOCKING, fleet.begin("get", "a"));
    reference.abandonAfter(10, Mode.BLOCKING, fleet.begin("get", "b"));

    assertThat(reference.inFlight()).isZero();
    assertThat(reference.get(Mode.BLOCKING)).isEqualTo("P1");
    assertThat(fleet.calls).hasSize(3);
  }

  @BothWays
  void aCallThatLeavesTheQueueForASlotTakesNone(Mode mode) {
    fleet.provider().takes(100);
    Fleet.Reference reference = fleet.reference("actives=1");
    reference.invoker.invokeAsync(fleet.get());

    reference.abandonAfter(10, mode, fleet.begin("get", "b"));
    fleet.clock.advance(1000);

    assertThat(fleet.calls).hasSize(1);
    assertThat(reference.inFlight()).isZero();
  }

  @BothWays
  void failbackStillDelivers(Mode mode) {
    FakeProvider provider = fleet.provider().breaks().takes(50);
    Fleet.Reference reference = fleet.reference("cluster=failback");

    reference.abandonAfter(10, mode, fleet.begin("get", "a"));
    provider.answers("ok");
    fleet.clock.advance(60_000);

    assertThat(fleet.calls).hasSize(2);
    assertThat(reference.owner.counters().failbackDrops.sum()).isZero();
  }

  @BothWays
  void whatAFilterSetsAsItsCallIsAbandonedStaysOffTheThread(Mode mode) {
    fleet.script.filter =
        (next, invocation) ->
            next.invokeAsync(invocation)
                .whenComplete(
                    (result, failure) -> RpcContext.getContext().setAttachment("user", "ann"));
    fleet.provider().takes(50);

    for (String place : Script.PLACES) {
      fleet.reference(place).abandonAfter(10, mode, fleet.begin("get", "a"));
    }

    assertThat(fleet.begin("get", "b").getAttachments()).isEmpty();
  }
}
