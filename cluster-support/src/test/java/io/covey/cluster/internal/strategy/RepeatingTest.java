package io.covey.cluster.internal.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.rpc.RpcException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What may be repeated, and how often. */
class RepeatingTest {
  private static final List<String> REPEATING = List.of("failover", "failback", "forking");

  private final Fleet fleet = new Fleet();

  @BothWays
  void aCallThatIsNotIdempotentRunsOnceWhicheverSideSaysSo(Mode mode) {
    for (String cluster : REPEATING) {
      for (boolean onProvider : new boolean[] {true, false}) {
        var world = new Fleet();
        String setting = "get.idempotent=false";
        world.provider(onProvider ? setting : "").takes(1500);
        world.provider(onProvider ? setting : "").takes(1500);

        world
            .reference("cluster=" + cluster, "mock=return null", onProvider ? "" : setting)
            .get(mode);
        world.clock.advance(60_000);

        assertThat(world.calls).as(cluster).hasSize(1);
      }
    }
  }

  @BothWays
  void whatProvablyDidNotRunIsStillRepeated(Mode mode) {
    for (String cluster : REPEATING) {
      var world = new Fleet();
      world.provider().refuses();
      world.provider("weight=0");

      world.reference("cluster=" + cluster, "idempotent=false").get(mode);
      world.clock.advance(60_000);

      assertThat(world.calls).as(cluster).containsExactly("P1", "P2");
    }
  }

  @BothWays
  void oneCallCanSetItsRetriesAndTimeoutAsNumberOrText(Mode mode) {
    FakeProvider provider = fleet.provider().takes(5000);
    Fleet.Reference reference = fleet.reference();

    reference.failure(
        mode, fleet.get().withAttachment("retries", 4).withAttachment("timeout", "10"));
    reference.failure(
        mode, fleet.get().withAttachment("retries", "0").withAttachment("timeout", 7));

    assertThat(provider.calls()).isEqualTo(6);
    assertThat(fleet.clock.elapsedMillis()).isEqualTo(57);
    assertThat(provider.received()).allMatch(sent -> sent.getAttachment("retries") == null);
  }

  @BothWays
  void aBadValueForOneCallFailsThatCallUnsent(Mode mode) {
    fleet.provider();

    assertThat(fleet.reference().failure(mode, fleet.get().withAttachment("timeout", "soon")))
        .hasMessageContaining("timeout is \"soon\"");
    assertThat(fleet.calls).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 11, 12, 13})
  void errorsThatCannotHealAreFutile(int code) {
    fleet.provider().fails(code, new RpcException(code, "").getKind());

    fleet.reference().failure(Mode.ASYNC);
    fleet.reference("cluster=failback").get(Mode.BLOCKING);
    fleet.clock.advance(60_000);

    assertThat(fleet.calls).hasSize(2);
  }
}
