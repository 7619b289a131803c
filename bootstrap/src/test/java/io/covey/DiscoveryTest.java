package io.covey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.ConfigurationException;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiscoveryTest {
  private static final String MIGRATION = "service.discovery.migration";

  @RegisterExtension final Fleet fleet = new Fleet();

  private Covey start(String application, String key, String value) throws Exception {
    String registry = fleet.zooKeeper() + "?timeout=" + Fleet.PATIENCE.toMillis();
    return fleet.own(Fleet.builder(application).parameter(key, value).registry(registry).build());
  }

  @Test
  void anInstanceOnlyProviderIsFoundUnlessTheConsumerKeepsToInterfaces() throws Exception {
    start("shop", "register.mode", "instance")
        .service(Greeter.class, Greeter.of(name -> name))
        .export();

    assertThat(fleet.reference().get().greet("Ann")).isEqualTo("Ann");
    Covey old = start("old", MIGRATION, "FORCE_INTERFACE");
    assertThatThrownBy(Fleet.reference(old)::get).hasMessageContaining("lists none");
    Greeter own = Fleet.reference(old).parameter(MIGRATION, "FORCE_APPLICATION").get();
    assertThat(own.greet("Bob")).isEqualTo("Bob");
  }

  @ParameterizedTest
  @ValueSource(strings = {"register.mode", MIGRATION})
  void aBadLevelFailsAtStartUp(String key) {
    Covey covey = fleet.own(Fleet.builder("shop").build());
    List<ThrowingCallable> starts =
        List.of(
            () -> Fleet.builder("shop").parameter(key, "both").build(),
            () -> Fleet.reference(covey).parameter(key, "both").get(),
            () ->
                covey
                    .service(Greeter.class, Greeter.of(name -> name))
                    .parameter(key, "both")
                    .export());

    for (var start : starts) {
      assertThatThrownBy(start)
          .isInstanceOf(ConfigurationException.class)
          .hasMessageContainingAll(key, "both");
    }
  }
}
