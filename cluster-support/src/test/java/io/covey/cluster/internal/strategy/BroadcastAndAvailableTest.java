package io.covey.cluster.internal.strategy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.cluster.fixture.Shop;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.Map;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

class BroadcastAndAvailableTest {
  private final Fleet fleet = new Fleet();

  @BothWays
  void everyProviderIsCalledOnceAndInTurn(Mode mode) {
    fleet.providers(3).forEach(provider -> provider.takes(10));

    assertThat(fleet.reference("cluster=broadcast").get(mode)).isEqualTo("P3");
    assertThat(fleet.calls).containsExactly("P1", "P2", "P3");
    assertThat(fleet.clock.elapsedMillis()).isEqualTo(30);
  }

  @BothWays
  void theErrorNamesEveryProviderThatFailed(Mode mode) {
    fleet.provider().takes(5000);
    fleet.provider().raises(new IllegalStateException("stale"));
    fleet.provider().down();
    fleet.provider();

    RpcException failure = fleet.reference("cluster=broadcast").failure(mode);

    assertThat(failure.isTimeout()).isTrue();
    assertThat(failure)
        .hasMessageContainingAll("3 of 4", "192.0.2.1:", "192.0.2.2:", "stale", "192.0.2.3:")
        .hasMessageNotContaining("192.0.2.4");
  }

  @BothWays
  void aBusinessExceptionArrivesAsItselfWhateverTheOrderAndIsNotMocked(Mode mode) {
    var stale = new IllegalStateException("stale");
    fleet.provider().raises(stale);
    fleet.provider().raises(new IllegalStateException("worse"));
    fleet.provider();

    Result result =
        fleet.reference("cluster=broadcast", "mock=return null").call(mode, fleet.get());

    assertThat(result.getException()).isSameAs(stale);
    assertThat(stale.getSuppressed()[0]).hasMessageContainingAll("192.0.2.1:", "192.0.2.2:");
    assertThat(fleet.calls).hasSize(3);
  }

  @BothWays
  void thePercentageStopsItEarly(Mode mode) {
    fleet.providers(4).forEach(FakeProvider::breaks);

    Map.of(0, 1, 10, 1, 50, 2, 100, 4)
        .forEach(
            (percent, calls) -> {
              fleet.calls.clear();
              fleet
                  .reference("cluster=broadcast", "broadcast.fail.percent=" + percent)
                  .failure(mode);
              assertThat(fleet.calls).as("at %d%%", percent).hasSize(calls);
            });
  }

  @Test
  void aLargeFleetThatIsDownDoesNotOverflowTheStack() {
    var pool = Executors.newSingleThreadExecutor();
    try {
      var large = new Fleet(1, pool, getClass().getClassLoader());
      large.providers(3000).forEach(FakeProvider::down);
      Invoker<Shop> invoker = large.reference("cluster=broadcast", "check=false").invoker;

      assertThatThrownBy(() -> invoker.invoke(large.get())).hasMessageContaining("3000 of 3000");
    } finally {
      pool.shutdown();
    }
  }

  @BothWays
  void availableTakesTheFirstThatIsUpAndDoesNotRetry(Mode mode) {
    fleet.provider().down();
    FakeProvider second = fleet.provider();
    FakeProvider third = fleet.provider();
    Fleet.Reference reference = fleet.reference("cluster=available");

    assertThat(reference.get(mode)).isEqualTo("P2");
    second.breaks();
    assertThat(reference.failure(mode).getAttempts()).hasSize(1);
    second.down();
    third.down();
    assertThat(reference.failure(mode)).hasMessageContaining("is available");
  }
}
