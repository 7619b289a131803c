package io.covey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.GenericService;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Closing one reference of an application that lives on. */
class CloseReferenceTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  @ParameterizedTest
  @EnumSource
  void itsPendingCallFinishesAndOtherReferencesGoOn(Style style) throws Exception {
    try (var gate = new Gate()) {
      fleet.provider(gate::pass);
      Covey web = fleet.start("web");
      Greeter closing = Fleet.reference(web).parameter("owner", "closing").get();
      Greeter staying = Fleet.reference(web).get();
      Fleet.await().ignoreExceptions().until(() -> fleet.consumers().size() == 2);
      CompletableFuture<String> pending = style.start(closing, "Ann");
      gate.awaitCall();

      assertThat(web.closeReference(closing)).isTrue();
      assertThatThrownBy(() -> style.greet(closing, "Bob")).hasMessageContaining("is closed");
      gate.open();

      assertThat(pending).succeedsWithin(Fleet.PATIENCE).isEqualTo("Ann");
      Fleet.await()
          .until(() -> web.snapshot().references().size() == 1 && fleet.consumers().size() == 1);
      assertThat(style.greet(staying, "Cy")).isEqualTo("Cy");
      assertThat(web.closeReference(closing)).isFalse();
      assertThat(web.closeReference("something else")).isFalse();
    }
  }

  @Test
  void aGatewayKeepsNothingOfTheReferencesThatItClosed() {
    String address = fleet.unlistedProvider(name -> name).getAddress();
    var meters = new SimpleMeterRegistry();
    Covey gateway =
        fleet.own(Fleet.builder("gateway").telemetry(MicrometerTelemetry.metrics(meters)).build());

    for (int i = 0; i < 20; i++) {
      GenericService generic =
          gateway
              .genericReference(Greeter.class.getName())
              .url(address)
              .timeout(Fleet.PATIENCE)
              .get();
      assertThat(generic.$invoke("greet", null, new Object[] {"Ann"})).isEqualTo("Ann");
      gateway.closeReference(generic);
    }

    assertThat(gateway.snapshot().references()).isEmpty();
    assertThat(meters.getMeters())
        .map(meter -> meter.getId().getName())
        .containsOnly("covey.consumer.calls", "covey.consumer.attempts");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "*"})
  void itsFailbackStoreIsFreeForAnotherApplication(String group, @TempDir Path store)
      throws Exception {
    for (String application : List.of("first", "second")) {
      Covey covey = fleet.start(application);
      Greeter greeter =
          Fleet.reference(covey)
              .check(false)
              .cluster("failback")
              .parameter("group", group)
              .parameter("failback.store", store.toString())
              .get();

      assertThat(covey.closeReference(greeter)).isTrue();
    }
  }
}
