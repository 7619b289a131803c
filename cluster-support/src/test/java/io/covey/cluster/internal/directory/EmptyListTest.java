package io.covey.cluster.internal.directory;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.registry.Registry.Category;
import java.util.List;
import org.junit.jupiter.api.Test;

class EmptyListTest {
  private final Fleet fleet = new Fleet();
  private final List<FakeProvider> providers = fleet.providers(2);
  private final Fleet.Reference reference = fleet.reference("empty.protection=30000");

  @BothWays
  void connectedProvidersStayForALimitedTime(Mode mode) {
    fleet.registry.clear();
    providers.get(0).down();
    fleet.clock.advance(29_000);

    assertThat(reference.get(mode)).isEqualTo("P2");
    assertThat(providers.get(0).invokersOpen()).isZero();
    fleet.clock.advance(1000);
    assertThat(reference.failure(mode).isForbidden()).isTrue();
    assertThat(fleet.clock.pendingTimers()).isZero();
  }

  @Test
  void aListThatComesBackIsBelieved() {
    fleet.registry.clear();
    fleet.provider();

    assertThat(reference.reached()).isEqualTo("P3");
    assertThat(fleet.clock.pendingTimers()).isZero();
  }

  @BothWays
  void aListOfOnlyDisabledProvidersIsDoubtedButTheyGetNoCalls(Mode mode) {
    fleet.registry.clear();
    fleet.registry.add(
        Category.PROVIDERS, providers.get(0).url().withParameter("enabled", "false"));

    assertThat(reference.reached()).isEqualTo("P2");
    fleet.clock.advance(30_000);
    assertThat(reference.failure(mode).isForbidden()).isTrue();
  }
}
