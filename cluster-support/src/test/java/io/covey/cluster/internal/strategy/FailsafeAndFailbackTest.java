package io.covey.cluster.internal.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Logs;
import io.covey.cluster.fixture.Mode;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FailsafeAndFailbackTest {
  private final Fleet fleet = new Fleet();
  private final Logs logs = new Logs();

  @AfterEach
  void stopCollecting() {
    logs.close();
  }

  @BothWays
  void failsafeLogsAFailureAndReturnsNothing(Mode mode) {
    fleet.providers(2).forEach(provider -> provider.takes(5000));

    assertThat(fleet.reference("cluster=failsafe").get(mode)).isNull();
    assertThat(fleet.calls).hasSize(1);
    assertThat(logs.warnings()).singleElement().asString().contains("no answer in 1000");
  }

  @BothWays
  void businessExceptionsStillReachTheCaller(Mode mode) {
    fleet.provider().raises(new IllegalStateException());

    for (String cluster : List.of("cluster=failsafe", "cluster=failback")) {
      assertThat(fleet.reference(cluster).call(mode, fleet.get()).hasException()).isTrue();
    }
    assertThat(fleet.clock.pendingTimers()).isZero();
  }

  @BothWays
  void failsafeSwallowsHavingNoProviderOrNoRoute(Mode mode) {
    Fleet.Reference reference = fleet.reference("cluster=failsafe", "check=false");

    assertThat(reference.get(mode)).isNull();
    fleet.provider("dubbo.tag=gray");
    assertThat(reference.get(mode)).isNull();
    assertThat(logs.warnings()).hasSize(2);
  }

  @BothWays
  void failbackOnTheServiceAloneRunsASlowCallFourTimesFiveSecondsApart(Mode mode) {
    FakeProvider slow = fleet.provider("cluster=failback").takes(5000);

    assertThat(fleet.reference().get(mode)).isNull();
    fleet.clock.advance(4999);
    assertThat(slow.calls()).isEqualTo(1);
    fleet.clock.advance(1);
    assertThat(slow.calls()).isEqualTo(2);
    fleet.clock.advance(60_000);
    assertThat(slow.calls()).isEqualTo(4);
    assertThat(logs.warnings()).singleElement().asString().contains("drop 1", "retries=3");
    assertThat(fleet.clock.pendingTimers()).isZero();
  }

  @BothWays
  void failbackWithoutRetriesDoesNotReplay(Mode mode) {
    fleet.provider().breaks();

    fleet.reference("cluster=failback", "retries=0").get(mode);

    assertThat(fleet.clock.pendingTimers()).isZero();
    assertThat(logs.warnings()).hasSize(1);
  }

  @BothWays
  void failbackReachesAReplacementEvenAfterTheLastProviderLeft(Mode mode) {
    FakeProvider first = fleet.provider("cluster=failback");
    Fleet.Reference reference = fleet.reference();
    fleet.unregister(first);
    var news = new StringBuilder("before");

    assertThat(reference.call(mode, fleet.invocation("tell", news)).getValue()).isNull();
    news.append(" and after");
    FakeProvider replacement = fleet.provider();
    fleet.clock.advance(60_000);

    assertThat(replacement.receivedArguments()).containsExactly("before");
    assertThat(logs.warnings()).isEmpty();
  }

  @BothWays
  void failbackAvoidsTheProviderThatFailedLast(Mode mode) {
    fleet.provider().breaks();
    fleet.provider("weight=0").breaks();

    fleet.reference("cluster=failback").get(mode);
    fleet.clock.advance(60_000);

    assertThat(fleet.calls).containsExactly("P1", "P2", "P1", "P2");
  }

  @BothWays
  void aFullQueueDropsVisiblyAndSlowRetriesRunSideBySide(Mode mode) {
    FakeProvider provider = fleet.provider().breaks();
    Fleet.Reference reference = fleet.reference("cluster=failback", "failbacktasks=2");

    for (int i = 0; i < 5; i++) {
      reference.get(mode);
    }
    provider.answers("ok").takes(900);
    fleet.clock.advance(5000);

    assertThat(provider.calls()).isEqualTo(7);
    assertThat(logs.warnings()).hasSize(3).allMatch(line -> line.contains("failbacktasks=2"));
  }

  @Test
  void aStormOfDropsIsCountedInFull() {
    fleet.provider().breaks();
    Fleet.Reference reference = fleet.reference("cluster=failback", "retries=0");

    for (int i = 0; i < 500; i++) {
      reference.get(Mode.ASYNC);
    }
    fleet.clock.advance(10_000);

    assertThat(logs.warnings()).hasSize(11).last().asString().contains("490 more", "drop 500");
  }

  @BothWays
  void closingStopsTheTimersAndReportsWhatIsLost(Mode mode) {
    fleet.provider().breaks();
    Fleet.Reference reference = fleet.reference("cluster=failback");
    reference.get(mode);

    reference.owner.close();

    assertThat(fleet.clock.pendingTimers()).isZero();
    assertThat(logs.warnings()).singleElement().asString().contains("closed");
  }

  @BothWays
  void failbackCanBackOff(Mode mode) {
    FakeProvider provider = fleet.provider().breaks().takes(0);

    fleet.reference("cluster=failback", "failback.period=100", "failback.backoff=2").get(mode);
    fleet.clock.advance(699);

    assertThat(provider.calls()).isEqualTo(3);
    fleet.clock.advance(1);
    assertThat(provider.calls()).isEqualTo(4);
  }
}
