package io.covey.cluster.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Logs;
import io.covey.cluster.fixture.Mode;
import io.covey.rpc.ConfigurationException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PrecedenceTest {
  private final Fleet fleet = new Fleet();

  @ParameterizedTest
  @CsvSource({
    "'', '', 1000",
    "default.timeout=10, '', 10",
    "default.timeout=10&timeout=20, '', 20",
    "timeout=20, timeout=30, 30",
    "timeout=20&get.timeout=40, '', 40",
    "get.timeout=40, timeout=30, 40",
    "get.timeout=40, get.timeout=50, 50",
    "put.timeout=40, put.timeout=50, 1000"
  })
  void methodBeatsInterfaceAndConsumerBeatsProvider(String provider, String consumer, int timeout) {
    FakeProvider only = fleet.provider(provider);

    assertThat(fleet.reference(consumer).timeoutOf(fleet.get())).isEqualTo(timeout);
    assertThat(fleet.direct(List.of(only), consumer).timeoutOf(fleet.get())).isEqualTo(timeout);
  }

  @Test
  void twoReferencesToOneProviderKeepTheirOwnTimeouts() {
    fleet.provider().takes(3000);
    Fleet.Reference hasty = fleet.reference("timeout=1000");
    Fleet.Reference patient = fleet.reference("timeout=5000");

    assertThat(hasty.failure(Mode.ASYNC).isTimeout()).isTrue();
    assertThat(patient.get(Mode.ASYNC)).isEqualTo("P1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"retries=0", "cluster=failfast", "get.cluster=failfast"})
  void aProvidersValueCountsEvenIfItComesLaterOrDirectly(String setting) {
    Fleet.Reference early = fleet.reference("check=false");
    FakeProvider provider = fleet.provider(setting).breaks();

    assertThat(early.failure(Mode.ASYNC)).hasMessageContaining("set by the provider");
    fleet.direct(List.of(provider)).failure(Mode.BLOCKING);
    assertThat(provider.calls()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cluster=failslow | cluster is \"failslow\"; expected one of | failover",
        "get.loadbalance=best | get.loadbalance is \"best\"; expected one of | random",
        "retries=two | retries is \"two\" | a whole number",
        "timeout=-1 | timeout is \"-1\" | milliseconds, 1 or more",
        "sticky=yes | sticky is \"yes\" | true or false"
      })
  void aBadSettingFailsStartUp(String setting, String named, String expected) {
    fleet.provider();

    assertThatThrownBy(() -> fleet.reference(setting))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll(named, expected);
  }

  @Test
  void aProvidersBadValueIsReportedOnceAndIgnored() {
    try (var logs = new Logs()) {
      fleet.provider("timeout=soon");
      fleet.provider("timeout=soon");

      assertThat(fleet.reference().timeoutOf(fleet.get())).isEqualTo(1000);
      assertThat(logs.warnings()).singleElement().asString().contains("timeout is \"soon\"");
    }
  }
}
