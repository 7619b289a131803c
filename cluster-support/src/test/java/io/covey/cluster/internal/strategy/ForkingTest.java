package io.covey.cluster.internal.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.rpc.RpcException;
import java.util.List;

class ForkingTest {
  private final Fleet fleet = new Fleet();

  @BothWays
  void theFirstSuccessWins(Mode mode) {
    fleet.provider().takes(10_000);
    fleet.provider().breaks();
    fleet.provider().takes(20);

    assertThat(fleet.reference("cluster=forking", "forks=0").get(mode)).isEqualTo("P3");
    assertThat(fleet.clock.elapsedMillis()).isEqualTo(20);
  }

  @BothWays
  void whenAllAreSlowItTimesOutAfterTheMethodsTimeout(Mode mode) {
    fleet.providers(3).forEach(provider -> provider.takes(10_000));

    RpcException failure = fleet.reference("cluster=forking", "get.timeout=3000").failure(mode);

    assertThat(failure.isTimeout()).isTrue();
    assertThat(failure.getAttempts()).hasSize(2);
    assertThat(fleet.calls).doesNotHaveDuplicates();
    assertThat(fleet.clock.elapsedMillis()).isEqualTo(3000);
  }

  @BothWays
  void itForksToThoseThatAreUp(Mode mode) {
    fleet.provider().down();
    fleet.provider().down();
    fleet.provider();

    assertThat(fleet.reference("cluster=forking").get(mode)).isEqualTo("P3");
    assertThat(fleet.calls).containsExactly("P3");
  }

  @BothWays
  void aForkThatWasNotSentNeverDoublesAnother(Mode mode) {
    fleet.provider().downUnnoticed();
    fleet.provider();

    assertThat(fleet.reference("cluster=forking").get(mode)).isEqualTo("P2");
    assertThat(fleet.calls).containsExactly("P2");
  }

  @BothWays
  void aBusinessExceptionWinsLikeAnyResult(Mode mode) {
    fleet.provider().raises(new IllegalStateException());
    fleet.provider().takes(50);

    assertThat(fleet.reference("cluster=forking").call(mode, fleet.get()).hasException()).isTrue();
  }

  @BothWays
  void attachmentsReachEveryFork(Mode mode) {
    List<FakeProvider> providers = fleet.providers(2);

    fleet.reference("cluster=forking").call(mode, fleet.get().withAttachment("tenant", "blue"));

    assertThat(providers)
        .extracting(provider -> provider.received().get(0).getAttachment("tenant"))
        .containsExactly("blue", "blue");
  }
}
