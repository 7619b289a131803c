package io.covey.cluster.internal.balance;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.cluster.fixture.Shop;
import io.covey.cluster.internal.provider.ProviderList;
import io.covey.registry.Registry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BalancersTest {
  private final Fleet fleet = new Fleet();

  /** Starts a call every millisecond without waiting for answers, and counts who got them. */
  private int callsToP2(Fleet.Reference reference, int count) {
    fleet.calls.clear();
    for (int i = 0; i < count; i++) {
      reference.invoker.invokeAsync(fleet.get());
      fleet.clock.advance(1);
    }
    return Collections.frequency(fleet.calls, "P2");
  }

  @Test
  void roundRobinIsSmoothAndOutlastsChangesOfTheList() {
    fleet.provider("weight=5");
    fleet.provider("weight=1");
    fleet.provider("weight=1");
    Fleet.Reference reference = fleet.reference("loadbalance=roundrobin");

    reference.shares(3);
    fleet.provider("weight=0");
    reference.shares(4);

    assertThat(fleet.calls).containsExactly("P1", "P1", "P2", "P1", "P3", "P1", "P1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"leastactive", "shortestresponse", "adaptive"})
  void aSlowProviderGetsFewCallsWithoutAnyOtherSetting(String balancer) {
    fleet.provider().takes(5);
    fleet.provider().takes(200);

    assertThat(callsToP2(fleet.reference("loadbalance=" + balancer), 3000)).isBetween(1, 300);
  }

  @ParameterizedTest
  @ValueSource(strings = {"random", "roundrobin", "leastactive", "shortestresponse", "adaptive"})
  void anIdleNewcomerIsNotFloodedAndItsShareRises(String balancer) {
    fleet.provider().takes(50);
    fleet.provider("timestamp=" + fleet.clock.currentTimeMillis()).takes(50);
    Fleet.Reference reference = fleet.reference("loadbalance=" + balancer);

    int cold = callsToP2(reference, 2000);
    fleet.clock.advance(120_000);
    int warmer = callsToP2(reference, 2000);
    fleet.clock.advance(480_000);
    int warm = callsToP2(reference, 2000);

    assertThat(cold).isLessThan(60);
    assertThat(warmer).isBetween(200, 700);
    assertThat(warm).isBetween(850, 1150);
  }

  @ParameterizedTest
  @ValueSource(strings = {"leastactive", "shortestresponse"})
  void tiesGoByWeight(String balancer) {
    fleet.provider("weight=300").takes(0);
    fleet.provider().takes(0);
    fleet.provider("weight=0").takes(0);

    Map<String, Integer> shares = fleet.reference("loadbalance=" + balancer).shares(2000);

    assertThat(shares).containsOnlyKeys("P1", "P2");
    assertThat(shares.get("P2")).isBetween(430, 570);
  }

  @Test
  void adaptiveShunsAProviderThatFailsQuicklyAndReturnsOnceItIsWell() {
    fleet.provider().takes(5);
    FakeProvider sick = fleet.provider().breaks();
    Fleet.Reference reference = fleet.reference("loadbalance=adaptive");

    assertThat(callsToP2(reference, 1000)).isLessThan(30);
    sick.answers("P2").takes(5);
    fleet.clock.advance(120_000);
    assertThat(callsToP2(reference, 1000)).isGreaterThan(300);
  }

  @ParameterizedTest
  @CsvSource({"alice, P1", "'', P2", "订单, P3", ", P1"})
  void consistentHashPicksWhatDubboPicks(String key, String provider) {
    fleet.providers(3);

    assertThat(fleet.reference("loadbalance=consistenthash").reached(fleet.invocation("get", key)))
        .isEqualTo(provider);
  }

  private List<Object> owners(Fleet world, Fleet.Reference reference) {
    return IntStream.range(0, 300)
        .mapToObj(key -> reference.call(Mode.ASYNC, world.invocation("get", "k" + key)).getValue())
        .toList();
  }

  @Test
  void aRestartedProviderGetsItsKeysBackAndNoOthersMove() {
    FakeProvider restarts = fleet.providers(4).get(1);
    Fleet.Reference reference = fleet.reference("loadbalance=consistenthash");
    List<Object> before = owners(fleet, reference);

    restarts.down();
    List<Object> whileDown = owners(fleet, reference);
    fleet.unregister(restarts);
    List<Object> whileGone = owners(fleet, reference);
    fleet.registry.add(Registry.Category.PROVIDERS, restarts.up().url().withParameter("pid", "2"));

    assertThat(whileDown).isEqualTo(whileGone).doesNotContain("P2");
    for (int i = 0; i < before.size(); i++) {
      assertThat(before.get(i)).isIn("P2", whileGone.get(i));
    }
    assertThat(owners(fleet, reference)).isEqualTo(before);
  }

  @Test
  void aRoutedSubsetHashesAsIfTheOthersWereNotListed() {
    fleet.providers(3);
    fleet.provider("dubbo.tag=gray");
    var alone = new Fleet();
    alone.providers(3);

    assertThat(owners(fleet, fleet.reference("loadbalance=consistenthash")))
        .isEqualTo(owners(alone, alone.reference("loadbalance=consistenthash")));
  }

  @Test
  void theKeyIsMadeOfTheChosenArguments() {
    fleet.providers(3);
    Fleet.Reference reference =
        fleet.reference("loadbalance=consistenthash", "hash.arguments=1,0,5");

    assertThat(reference.reached(fleet.invocation("pair", "单", "订"))).isEqualTo("P3");
  }

  @Test
  void roundRobinStartsAfreshWhenWeightsChange() {
    List<FakeProvider> providers =
        List.of(fleet.provider("weight=1000"), fleet.provider("weight=1000"));
    Fleet.Reference reference = fleet.reference("loadbalance=roundrobin");
    reference.shares(1);

    providers.forEach(provider -> fleet.reregister(provider, "weight", "1"));

    assertThat(reference.shares(10)).containsEntry("P1", 5);
  }

  @Test
  void shortestResponseShunsAProviderThatOnlyFails() {
    fleet.provider().takes(5);
    fleet.provider().breaks();

    assertThat(callsToP2(fleet.reference("loadbalance=shortestresponse", "eject=false"), 1000))
        .isLessThan(10);
  }

  @Test
  void theRingIsBuiltOncePerChangeOfTheListAndBeforeAnyCall() {
    fleet.providers(3);
    fleet.provider("dubbo.tag=gray");
    fleet.provider("dubbo.tag=gray");
    Fleet.Reference reference = fleet.reference("loadbalance=consistenthash");
    HashRing first = builtRing(reference);

    reference.shares(10);
    reference.shares(10, fleet.get().withAttachment("dubbo.tag", "gray"));
    assertThat(builtRing(reference)).isSameAs(first);

    fleet.provider();
    assertThat(builtRing(reference)).isNotSameAs(first);
  }

  private static HashRing builtRing(Fleet.Reference reference) {
    return reference
        .owner
        .directory()
        .getAllInvokers()
        .derive(
            new ConsistentHashBalancer.RingKey(160),
            list -> {
              throw new AssertionError("A call would have to build the ring");
            });
  }

  @BothWays
  void leastActivePassesOverAStalledProviderWhateverItsWeight(Mode mode) {
    String warm = "timestamp=" + (fleet.clock.currentTimeMillis() - 3_600_000);
    FakeProvider heavy = fleet.provider("weight=200", warm).takes(50_000);
    fleet.provider("weight=100", warm);
    Fleet.Reference reference = fleet.reference("loadbalance=leastactive&timeout=60000");
    while (heavy.pending() == 0) {
      reference.invoker.invokeAsync(fleet.get());
      fleet.clock.advance(1);
    }

    assertThat(Stream.generate(() -> reference.get(mode)).limit(50)).containsOnly("P2");
  }

  @Test
  void aCopyOfTheListUsesTheSameRing() {
    fleet.providers(3);
    Fleet.Reference reference = fleet.reference("loadbalance=consistenthash");
    ProviderList<Shop> listed = reference.owner.directory().getAllInvokers();

    assertThat(ProviderList.of(new ArrayList<>(listed)).whole()).isSameAs(listed);
  }
}
