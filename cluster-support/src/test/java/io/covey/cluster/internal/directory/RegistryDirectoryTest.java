package io.covey.cluster.internal.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Logs;
import io.covey.cluster.fixture.Mode;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.FailureKind;
import io.covey.rpc.URL;
import org.junit.jupiter.api.Test;

class RegistryDirectoryTest {
  private final Fleet fleet = new Fleet();

  @Test
  void providersThatStayKeepTheirInvokersAndThoseThatLeaveAreClosed() {
    FakeProvider stays = fleet.provider();
    FakeProvider leaves = fleet.provider();
    Fleet.Reference reference = fleet.reference();

    fleet.provider();
    fleet.unregister(leaves);

    assertThat(reference.reached()).isEqualTo("P1 P3");
    assertThat(stays.invokersMade()).isEqualTo(1);
    assertThat(leaves.invokersOpen()).isZero();
  }

  @Test
  void aProviderThatReplacesItsEntryCountsOnce() {
    FakeProvider provider = fleet.provider("timeout=100");
    Fleet.Reference reference = fleet.reference();

    fleet.reregister(provider, "timeout", "300");

    assertThat(reference.timeoutOf(fleet.get())).isEqualTo(300);
    assertThat(provider.invokersOpen()).isEqualTo(1);
  }

  @Test
  void disabledProvidersAndOtherProtocolsAreLeftOut() {
    fleet.provider("disabled=true");
    fleet.provider("enabled=false");
    FakeProvider good = fleet.provider();
    fleet.registry.add(Registry.Category.PROVIDERS, URL.valueOf("tri://192.0.2.9:50051/x"));
    Fleet.Reference reference = fleet.reference();

    assertThat(reference.reached()).isEqualTo("P3");
    fleet.unregister(good);
    assertThat(reference.failure(Mode.ASYNC).isForbidden()).isTrue();
  }

  @Test
  void anUnusableEntryIsSkippedWithOneWarning() {
    try (var logs = new Logs()) {
      fleet.provider("serialization=kryo", "token=sesame");
      fleet.provider();
      Fleet.Reference reference = fleet.reference();
      fleet.provider();

      assertThat(reference.reached()).isEqualTo("P2 P3");
      assertThat(logs.warnings())
          .singleElement()
          .asString()
          .contains("kryo")
          .doesNotContain("sesame");
    }
  }

  @Test
  void startUpFailsWithoutAProviderAndLeavesNoWatch() {
    assertThatThrownBy(fleet::reference)
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll("No provider", "main:2181", "check=\"false\"");
    assertThat(fleet.registry.watches()).isZero();
  }

  @Test
  void startUpFailsIfNoProviderConnects() {
    FakeProvider provider = fleet.provider().down();

    assertThatThrownBy(fleet::reference)
        .hasMessageContainingAll("192.0.2.1:20880", "Connection refused");
    assertThat(provider.invokersOpen()).isZero();
  }

  @Test
  void withoutTheCheckAProviderMayComeLater() {
    Fleet.Reference reference = fleet.reference("check=false");

    assertThat(reference.failure(Mode.ASYNC).getKind()).isEqualTo(FailureKind.NOT_SENT);
    fleet.provider();
    assertThat(reference.reached()).isEqualTo("P1");
  }

  @Test
  void aClosedReferenceLetsGoOfEverything() {
    FakeProvider provider = fleet.provider();
    Fleet.Reference reference = fleet.reference();

    reference.owner.close();

    assertThat(provider.invokersOpen()).isZero();
    assertThat(fleet.registry.watches()).isZero();
    assertThat(reference.failure(Mode.ASYNC)).hasMessageContaining("is closed");
  }
}
