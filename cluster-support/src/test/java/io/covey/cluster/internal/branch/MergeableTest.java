package io.covey.cluster.internal.branch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Logs;
import io.covey.cluster.fixture.Mode;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MergeableTest {
  private final Fleet fleet = new Fleet();
  private final Invocation items = fleet.invocation("items");

  private FakeProvider group(String name, Object answer) {
    return fleet.provider("group=" + name).answers(answer);
  }

  private Object merged(Mode mode, Invocation call, String... settings) {
    return fleet.reference(settings).call(mode, call).getValue();
  }

  @BothWays
  void groupsAreCalledSideBySideAndMergedInAStableOrder(Mode mode) {
    group("b", List.of("b")).takes(10);
    group("a", List.of("a")).takes(30);

    assertThat(merged(mode, items, "group=*", "items.merger=true")).isEqualTo(List.of("a", "b"));
    assertThat(fleet.clock.elapsedMillis()).isEqualTo(30);
    assertThat(merged(mode, items, "group=b,a", "items.merger=list")).isEqualTo(List.of("b", "a"));
  }

  @BothWays
  void futuresAndAddAllMerge(Mode mode) {
    group("a", new ArrayList<>(List.of("a")));
    group("b", List.of("b"));

    assertThat(merged(mode, fleet.invocation("itemsLater"), "group=*", "itemsLater.merger=true"))
        .isEqualTo(List.of("a", "b"));
    assertThat(merged(mode, items, "group=*", "items.merger=.addAll")).isEqualTo(List.of("a", "b"));
  }

  @BothWays
  void aLoneGroupIsCalledOnceAndRouted(Mode mode) {
    fleet.provider("group=a", "dubbo.tag=gray").answers(List.of("gray"));
    group("a", List.of("plain"));
    group("a", List.of("plain"));

    for (String groups : List.of("group=*", "group=a,b")) {
      assertThat(merged(mode, items, groups, "items.merger=true")).isEqualTo(List.of("plain"));
    }
    assertThat(fleet.calls).hasSize(2);
  }

  @BothWays
  void aGroupThatFailsIsRetriedAndThenFailsTheCallWithItsCause(Mode mode) {
    group("a", List.of("a"));
    FakeProvider slow = group("b", List.of("b")).takes(5000);

    RpcException failure = fleet.reference("group=*", "items.merger=true").failure(mode, items);

    assertThat(failure.isTimeout()).isTrue();
    assertThat(failure).hasMessageContainingAll("group \"b\"", "merger.partial=false");
    assertThat(slow.calls()).isEqualTo(3);
  }

  @BothWays
  void aBusinessExceptionIsNotHiddenEvenFromAVoidMethod(Mode mode) {
    var closed = new IllegalStateException("closed");
    group("a", null);
    group("b", null).raises(closed);

    Result result =
        fleet.reference("group=*", "tell.merger=true").call(mode, fleet.invocation("tell", "x"));

    assertThat(result.getException()).isSameAs(closed);
  }

  @BothWays
  void partialMergesThoseThatAnsweredButNotNothing(Mode mode) {
    FakeProvider good = group("a", List.of("a"));
    group("b", null).breaks();
    group("c", null).raises(new IllegalStateException());
    Fleet.Reference reference =
        fleet.reference("group=*", "items.merger=true", "merger.partial=true");

    assertThat(reference.call(mode, items).getValue()).isEqualTo(List.of("a"));
    good.breaks();
    assertThat(reference.failure(mode, items).isNetwork()).isTrue();
  }

  @BothWays
  void withoutAMergerTheFirstGroupThatCanTakeTheCallGetsIt(Mode mode) {
    fleet.provider("group=a").down();
    fleet.provider("group=b", "dubbo.tag=gray");
    fleet.provider("group=c");
    fleet.provider("group=d");

    assertThat(fleet.reference("group=*").get(mode)).isEqualTo("P3");
    assertThat(fleet.calls).hasSize(1);
  }

  @BothWays
  void eachGroupKeepsTheStrategyThatItsProvidersAskFor(Mode mode) {
    group("a", List.of("a"));
    fleet.provider("group=b", "cluster=failsafe").breaks();

    assertThat(merged(mode, items, "group=a,b", "items.merger=true")).isEqualTo(List.of("a"));
  }

  @Test
  void groupsComeAndGo() {
    FakeProvider first = group("a", List.of("a"));
    Fleet.Reference reference =
        fleet.reference("group=*", "cluster=mergeable", "items.merger=true");

    fleet.provider().answers(List.of("none"));
    assertThat(reference.call(Mode.ASYNC, items).getValue()).isEqualTo(List.of("none", "a"));
    fleet.unregister(first);
    assertThat(reference.call(Mode.ASYNC, items).getValue()).isEqualTo(List.of("none"));

    reference.owner.close();
    assertThat(fleet.registry.watches()).isZero();
  }

  @Test
  void directAddressesMergeToo() {
    var providers =
        List.of(
            fleet.unregistered("group=a").answers(List.of("a")),
            fleet.unregistered("group=b").answers(List.of("b")));

    assertThat(
            fleet
                .direct(providers, "group=a,b", "items.merger=true")
                .call(Mode.ASYNC, items)
                .getValue())
        .isEqualTo(List.of("a", "b"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"get.merger=true", "items.merger=map", "items.merger=.join", "merger=zip"})
  void aMergerThatCannotWorkFailsStartUp(String setting) {
    group("a", "a");

    assertThatThrownBy(() -> fleet.reference("group=a,b", setting))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContaining("merger is");
  }

  @BothWays
  void oneDeadlineCoversAllGroups(Mode mode) {
    group("a", List.of("a")).takes(5000);
    group("b", List.of("b")).takes(5000);

    fleet.reference("group=*", "items.merger=true", "deadline=1500").failure(mode, items);

    assertThat(fleet.clock.elapsedMillis()).isEqualTo(1500);
  }

  @BothWays
  void failbackWaitsForTheFirstGroupAndForOneThatRestarts(Mode mode) {
    Fleet.Reference reference = fleet.reference("group=*", "cluster=failback", "check=false");
    assertThat(reference.get(mode)).isNull();
    FakeProvider first = group("a", "a");
    group("b", "b").down();
    fleet.clock.advance(5001);
    assertThat(first.calls()).isEqualTo(1);

    first.breaks();
    reference.get(mode);
    fleet.unregister(first);
    FakeProvider restarted = group("a", "a");
    fleet.clock.advance(5001);
    assertThat(restarted.calls()).isEqualTo(1);
  }

  @BothWays
  void failsafeDoesNotHideThatAnotherGroupCouldAnswer(Mode mode) {
    fleet.provider("group=a", "dubbo.tag=gray");
    fleet.provider("group=b");

    assertThat(fleet.reference("group=a,b", "cluster=failsafe").get(mode)).isEqualTo("P2");
  }

  @Test
  void aMergeWithoutSomeGroupIsLogged() {
    group("a", List.of("a"));
    try (var logs = new Logs()) {
      merged(Mode.ASYNC, items, "group=a,bb", "items.merger=true");

      assertThat(logs.warnings()).singleElement().asString().contains("without group \"bb\"");
    }
  }
}
