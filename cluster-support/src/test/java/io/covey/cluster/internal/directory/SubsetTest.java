package io.covey.cluster.internal.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.cluster.internal.provider.Provider;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code subset}. */
final class SubsetTest {
  private final Fleet fleet = new Fleet();
  private final List<FakeProvider> providers = new ArrayList<>(fleet.providers(40));

  private List<FakeProvider> connected() {
    return providers.stream().filter(each -> each.invokersOpen() > 0).toList();
  }

  private static Set<String> names(List<FakeProvider> providers) {
    return providers.stream().map(FakeProvider::name).collect(Collectors.toSet());
  }

  @Test
  void connectsToThatManyAtStartUpAndCallsThemAll() {
    var reference = fleet.reference("subset=5");
    List<FakeProvider> members = connected();

    assertThat(members).hasSize(5);
    assertThat(reference.shares(200).keySet()).isEqualTo(names(members));
    fleet.clock.advance(120_000);
    assertThat(connected()).isEqualTo(members).allMatch(each -> each.invokersMade() == 1);
    assertThat(reference.providers().filter(Provider::isStandby)).hasSize(35);

    reference.invoker.destroy();
    assertThat(connected()).isEmpty();
    assertThat(fleet.clock.pendingTimers()).isZero();
  }

  @Test
  void referencesOfOneApplicationChooseAlike() {
    fleet.reference("subset=5");
    fleet.direct(providers, "subset=5");

    assertThat(connected()).hasSize(5);
  }

  @Test
  void onlyAMemberThatLeavesIsReplaced() {
    var reference = fleet.reference("subset=5");
    List<FakeProvider> members = connected();
    providers.stream().filter(each -> !members.contains(each)).limit(20).forEach(fleet::unregister);
    assertThat(connected()).isEqualTo(members);

    fleet.unregister(members.get(0));
    assertThat(reference.shares(200)).hasSize(5);
    assertThat(connected()).hasSize(5).containsAll(members.subList(1, 5));
  }

  @BothWays
  void membersThatFailAreReplacedWithoutLosingACallAndReturnLater(Mode mode) {
    var reference = fleet.reference("subset=5", "cluster=failfast");
    List<FakeProvider> members = connected();
    members.forEach(FakeProvider::down);

    assertThat(reference.get(mode)).isNotIn(names(members));
    assertThat(reference.shares(200)).hasSize(5);

    members.forEach(FakeProvider::up);
    fleet.clock.advance(20_000);
    assertThat(connected()).isEqualTo(members);
    assertThat(reference.shares(200).keySet()).isEqualTo(names(members));
  }

  @Test
  void anEjectedMemberIsReplacedButAFleetThatFailsAlikeIsNotWalked() {
    var reference = fleet.reference("subset=5");
    FakeProvider broken = connected().get(0).breaks();
    reference.traffic(100, 2);
    assertThat(reference.shares(200)).hasSize(5).doesNotContainKey(broken.name());

    providers.forEach(FakeProvider::breaks);
    reference.traffic(100, 30);
    assertThat(connected()).hasSizeLessThanOrEqualTo(10);
  }

  @BothWays
  void routingReachesAProviderOutsideTheSubset(Mode mode) {
    FakeProvider canary = fleet.provider("dubbo.tag=canary");
    var reference = fleet.reference("subset=2");
    assertThat(canary.invokersOpen()).isZero();

    assertThat(reference.call(mode, fleet.get().withAttachment("dubbo.tag", "canary")).getValue())
        .isEqualTo(canary.name());
    fleet.clock.advance(20_000);
    assertThat(canary.invokersOpen()).isZero();
  }

  @BothWays
  void aMethodThatOnlyOneProviderHasIsFound(Mode mode) {
    var reference = fleet.reference("subset=3");
    FakeProvider upgraded =
        providers.stream().filter(each -> each.invokersOpen() == 0).findFirst().orElseThrow();
    providers.stream().filter(each -> each != upgraded).forEach(FakeProvider::lacksTheMethod);

    assertThat(reference.get(mode)).isEqualTo(upgraded.name());
  }

  @Test
  void aMemberWithNoWeightTakesNoPlace() {
    var reference = fleet.reference("subset=1");
    FakeProvider drained = connected().get(0);
    fleet.reregister(drained, "weight", "0");

    assertThat(reference.shares(50)).hasSize(1).doesNotContainKey(drained.name());
  }

  @BothWays
  void broadcastReachesAllAndLetsGoAfterwards(Mode mode) {
    fleet.reference("subset=5", "get.cluster=broadcast").get(mode);

    assertThat(fleet.calls).hasSize(40).doesNotHaveDuplicates();
    fleet.clock.advance(20_000);
    assertThat(connected()).hasSize(5);
  }

  @Test
  void aKeyHashesToTheSameProviderAsWithoutASubset() {
    var narrow = fleet.reference("subset=2", "loadbalance=consistenthash");
    var whole = fleet.reference("loadbalance=consistenthash");

    for (int key = 0; key < 50; key++) {
      Invocation call = fleet.invocation("get", "key" + key);
      assertThat(narrow.shares(1, call)).isEqualTo(whole.shares(1, call));
    }
  }

  @Test
  void startUpFindsTheOneThatIsUpAndFailsWithout() {
    providers.forEach(FakeProvider::down);
    assertThatThrownBy(() -> fleet.reference("subset=2"))
        .hasMessageContaining("accepts a connection");

    providers.get(17).up();
    assertThat(fleet.reference("subset=2").reached()).isEqualTo("P18");
  }

  @BothWays
  void aFailureSaysThatOthersWereLeftOut(Mode mode) {
    providers.forEach(FakeProvider::breaks);

    assertThat(fleet.reference("subset=5").failure(mode))
        .hasMessageContaining("subset=5 leaves 35 of 40 providers on standby");
  }

  @ParameterizedTest
  @ValueSource(strings = {"subset=-1", "subset=some", "get.subset=3"})
  void aBadValueFailsStartUp(String setting) {
    assertThatThrownBy(() -> fleet.reference(setting))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll(setting.split("=", -1));
  }

  private static Result broken(Invocation call) {
    return Result.ofException(new IllegalStateException("no connection"));
  }

  /** Makes 100 calls a second, and returns how many threw. */
  private int thrownIn(int seconds, Fleet.Reference reference, Mode mode) {
    int thrown = 0;
    for (int i = 0; i < 100 * seconds; i++) {
      thrown += reference.call(mode, fleet.get()).hasException() ? 1 : 0;
      fleet.clock.advance(10);
    }
    return thrown;
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1, 2", "2, 2", "3, 2", "3, 4", "5, 5"})
  void membersThatThrowAreReplacedEvenIfTheyAreMost(int size, int throwing) {
    var first = fleet.reference("subset=" + throwing);
    connected().forEach(member -> member.behaves(SubsetTest::broken));
    first.invoker.destroy();
    var reference = fleet.reference("subset=" + size);

    assertThat(thrownIn(10, reference, Mode.ASYNC)).isPositive();
    assertThat(thrownIn(60, reference, Mode.ASYNC)).isLessThan(60);
  }

  @BothWays
  @Tag("slow")
  void whenAllThrowAlikeTheSubsetGrowsOnlyForAsLongAndNobodyIsEjected(Mode mode) {
    var reference = fleet.reference("subset=5");
    providers.forEach(each -> each.behaves(SubsetTest::broken));
    thrownIn(30, reference, mode);
    assertThat(connected()).hasSize(10);

    providers.forEach(each -> each.answers("fine"));
    thrownIn(40, reference, mode);
    assertThat(connected()).hasSize(5);
    assertThat(reference.owner.counters().ejections.sum()).isZero();
  }

  @BothWays
  void aRetryLeavesASubsetThatItHasUsedUp(Mode mode) {
    var reference = fleet.reference("subset=1", "retry.on=java.lang.IllegalStateException");
    FakeProvider member = connected().get(0);
    List<Runnable> faults =
        List.of(member::breaks, member::refuses, () -> member.behaves(SubsetTest::broken));
    for (Runnable fault : faults) {
      fault.run();
      fleet.calls.clear();

      assertThat(reference.get(mode)).isNotEqualTo(member.name());
      assertThat(fleet.calls).hasSize(2).startsWith(member.name());
    }
  }

  @BothWays
  void retriesDoNotWalkTheWholeFleet(Mode mode) {
    providers.forEach(FakeProvider::breaks);
    fleet.reference("subset=5", "retries=30", "retry.budget=false", "eject=false").failure(mode);

    assertThat(connected()).hasSize(10);
  }
}
