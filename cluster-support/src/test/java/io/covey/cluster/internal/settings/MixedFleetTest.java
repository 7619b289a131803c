package io.covey.cluster.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;

/** Providers of one service that do not agree on their settings. */
class MixedFleetTest {
  private final Fleet fleet = new Fleet();

  @BothWays
  void aCanaryDoesNotSetTheStrategyOfOtherTraffic(Mode mode) {
    fleet.provider("dubbo.tag=gray", "cluster=failsafe").breaks();
    fleet.provider().breaks();

    assertThat(fleet.reference().failure(mode).getAttempts()).hasSize(3);
    assertThat(fleet.reference("dubbo.tag=gray").get(mode)).isNull();
  }

  @BothWays
  void oneProviderCannotMockForAll(Mode mode) {
    fleet.provider("mock=force:return fake", "weight=0");
    fleet.provider();

    assertThat(fleet.reference().get(mode)).isEqualTo("P2");
  }

  @BothWays
  void oneProviderThatSaysNotIdempotentIsEnough(Mode mode) {
    fleet.provider("idempotent=true").breaks();
    fleet.provider("dubbo.tag=gray", "idempotent=false").breaks();

    assertThat(fleet.reference().failure(mode).getAttempts()).hasSize(1);
  }
}
