package io.covey.cluster.internal.branch;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.FakeRegistry;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.registry.Registry;
import io.covey.rpc.Invocation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ZoneAwareTest {
  private final Fleet fleet = new Fleet();
  private final List<FakeProvider> providers = new ArrayList<>();

  /** One registry for each of the settings, with one provider each. */
  private Fleet.Reference over(String... settings) {
    var registries = new ArrayList<Registry>();
    for (String setting : settings) {
      FakeRegistry registry = fleet.newRegistry("memory://r" + registries.size() + "?" + setting);
      providers.add(fleet.provider(registry));
      registries.add(registry);
    }
    return fleet.reference(registries);
  }

  private Invocation inZone(String zone) {
    return fleet.get().withAttachment("registry_zone", zone);
  }

  @BothWays
  void aPreferredRegistryComesFirstThenTheZoneThenAny(Mode mode) {
    Fleet.Reference reference = over("", "zone=west", "preferred=true");

    assertThat(reference.call(mode, inZone("west")).getValue()).isEqualTo("P3");
    providers.get(2).down();
    assertThat(reference.call(mode, inZone("west")).getValue()).isEqualTo("P2");
    providers.get(1).down();
    assertThat(reference.call(mode, inZone("west")).getValue()).isEqualTo("P1");
  }

  @BothWays
  void aForcedZoneIsNeverLeft(Mode mode) {
    Invocation forced = inZone("north").withAttachment("registry_zone_force", "true");

    assertThat(over("zone=east", "zone=west").failure(mode, forced))
        .hasMessageContaining("\"north\"");
  }

  @Test
  void registriesShareCallsByWeight() {
    assertThat(over("weight=300", "").shares(2000).get("P2")).isBetween(430, 570);
  }

  @BothWays
  void aCallThatWasSentStaysInItsRegistryButOneThatWasNotMovesOn(Mode mode) {
    Fleet.Reference reference = over("preferred=true", "");

    providers.get(0).breaks();
    assertThat(reference.failure(mode).getAttempts()).hasSize(3);
    providers.get(0).downUnnoticed();
    assertThat(reference.get(mode)).isEqualTo("P2");
  }

  @BothWays
  void theLastRegistryCanNameAnotherStrategy(Mode mode) {
    over("", "cluster=broadcast").get(mode);

    assertThat(fleet.calls).containsExactly("P1", "P2");
  }

  @BothWays
  void callsLeaveAZoneWhoseProvidersRefuseThem(Mode mode) {
    Fleet.Reference reference = over("preferred=true", "");
    providers.get(0).refuses();
    assertThat(reference.get(mode)).isEqualTo("P2");

    providers.get(0).lacksTheMethod();
    assertThat(Stream.generate(() -> reference.get(mode)).limit(200)).containsOnly("P2");
  }

  @BothWays
  void aTaggedCallGoesToTheRegistryThatHasItsTag(Mode mode) {
    FakeRegistry other = fleet.newRegistry("memory://other");
    fleet.provider();
    fleet.provider(other, "dubbo.tag=gray");
    Fleet.Reference reference = fleet.reference(List.of(fleet.registry, other));
    Invocation tagged = fleet.get().withAttachment("dubbo.tag", "gray");

    assertThat(Stream.generate(() -> reference.call(mode, tagged).getValue()).limit(40))
        .containsOnly("P2");
    assertThat(reference.reached()).isEqualTo("P1");
  }

  @BothWays
  void failbackDeliversToWhicheverRegistryGetsAProvider(Mode mode) {
    FakeRegistry other = fleet.newRegistry("memory://other");
    for (FakeRegistry lucky : List.of(fleet.registry, other)) {
      Fleet.Reference reference =
          fleet.reference(
              List.of(fleet.registry, other), "cluster=failback&check=false&empty.protection=0");
      for (int i = 0; i < 20; i++) {
        assertThat(reference.get(mode)).isNull();
      }

      FakeProvider provider = fleet.provider(lucky);
      fleet.clock.advance(60_000);

      assertThat(provider.calls()).isEqualTo(20);
      lucky.clear();
    }
  }
}
