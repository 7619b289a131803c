package io.covey.cluster.internal.balance;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SelectionTest {
  private final Fleet fleet = new Fleet();

  @Property(tries = 150, seed = "20880")
  void anUntriedProviderAlwaysComesFirst(
      @ForAll @IntRange(min = 1, max = 40) int count, @ForAll long seed) {
    var world = new Fleet(seed);
    var random = new Random(seed);
    var up = new ArrayList<String>();
    for (int i = 0; i < count; i++) {
      FakeProvider provider = world.provider("weight=" + random.nextInt(4) * 100).breaks();
      if (i > 0 && random.nextInt(4) == 0) {
        provider.down();
      } else {
        up.add(provider.name());
      }
    }

    world
        .reference("retries=" + (up.size() - 1), "sticky=" + random.nextBoolean())
        .failure(Mode.ASYNC);

    assertThat(world.calls).containsExactlyInAnyOrderElementsOf(up);
  }

  @Test
  void sharesFollowTheWeights() {
    fleet.provider("weight=100");
    fleet.provider("weight=300");
    fleet.provider("weight=0");

    Map<String, Integer> shares = fleet.reference().shares(4000);

    assertThat(shares).containsOnlyKeys("P1", "P2");
    assertThat(shares.get("P1")).isBetween(900, 1100);
  }

  @Test
  void providersThatAllWeighNothingShareEqually() {
    fleet.provider("weight=0");
    fleet.provider("weight=-5");

    assertThat(fleet.reference().shares(1000).get("P2")).isBetween(430, 570);
  }

  @Test
  void aNewProviderWarmsUp() {
    fleet.provider().takes(0);
    fleet.provider("timestamp=" + fleet.clock.currentTimeMillis()).takes(0);
    Fleet.Reference reference = fleet.reference();

    assertThat(reference.shares(2000).get("P2")).isBetween(5, 40);
    fleet.clock.advance(60_000);
    assertThat(reference.shares(2200).get("P2")).isBetween(150, 250);
    fleet.clock.advance(540_000);
    assertThat(reference.shares(2000).get("P2")).isBetween(900, 1100);
  }

  @Test
  void aListedProviderWithoutAConnectionGetsNoCalls() {
    fleet.provider().down();
    fleet.provider();

    assertThat(fleet.reference().reached()).isEqualTo("P2");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void stickyStaysUntilItsProviderFailsWhetherOrNotAvailabilityIsChecked(boolean check) {
    List<FakeProvider> providers = fleet.providers(3);
    Fleet.Reference reference = fleet.reference("sticky=true", "cluster.availablecheck=" + check);

    String first = reference.reached();
    providers.stream().filter(p -> p.name().equals(first)).forEach(FakeProvider::down);
    String second = reference.reached();
    providers.forEach(FakeProvider::up);

    assertThat(first).hasSize(2);
    assertThat(second).hasSize(2).isNotEqualTo(first).isEqualTo(reference.reached());
  }

  @BothWays
  void stickyLeavesAProviderThatFailedEvenWithoutARetry(Mode mode) {
    fleet.provider().takes(5000);
    fleet.provider("weight=0");
    Fleet.Reference reference = fleet.reference("sticky=true", "cluster=failfast");

    reference.failure(mode);

    assertThat(reference.reached()).isEqualTo("P2");
  }
}
