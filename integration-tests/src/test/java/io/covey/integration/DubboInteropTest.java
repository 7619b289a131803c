package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.covey.Covey;
import io.covey.interop.FloodedException;
import io.covey.interop.Peer;
import io.covey.interop.Shop;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The {@link CallContract} in both directions, with one JVM for each Dubbo version. */
@ExtendWith(NetworkGuard.class)
@ParameterizedClass(name = "Dubbo {0}")
@MethodSource("io.covey.integration.DubboVersion#built")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DubboInteropTest {
  @Parameter DubboVersion version;

  private Fleet fleet;
  private Peer dubbo;
  private Peer covey;

  @BeforeParameterizedClassInvocation
  void start() throws Exception {
    fleet = new Fleet();
    dubbo = fleet.dubbo(version, "dubbo-" + version).peer();
    covey = fleet.covey("covey");
  }

  @AfterParameterizedClassInvocation
  void stop() throws IOException {
    fleet.close();
  }

  @Test
  void dubboIsNotOnCoveysClassPath() {
    assertThat(getClass().getResource("/org/apache/dubbo/rpc/Invoker.class")).isNull();
  }

  @Test
  void consistentHashPicksWhatDubboPicks() {
    assumeTrue(version == DubboVersion.V3_3, "Covey follows the ring of Dubbo 3.3");
    var journals = new ArrayList<Shop>();
    for (String name : List.of("a", "b", "c")) {
      int port = fleet.covey(name).export(name, Map.of("group", "ring"));
      journals.add(
          new Caller(covey, Map.of("group", "ring", "url", "dubbo://127.0.0.1:" + port)).shop());
    }
    var settings = Map.of("group", "ring", "loadbalance", "consistenthash");
    Shop ofDubbo = new Caller(dubbo, settings).shop();
    Shop ofCovey = new Caller(covey, settings).shop();

    // A call leaves its key in the journal of the provider that took it, so agreement shows as
    // pairs.
    for (int i = 0; i < 40; i++) {
      String key = "key-" + i;
      assertThatThrownBy(() -> ofDubbo.reject(key)).isInstanceOf(IllegalArgumentException.class);
      assertThatThrownBy(() -> ofCovey.reject(key)).isInstanceOf(IllegalArgumentException.class);
    }

    assertThat(journals)
        .allSatisfy(
            shop ->
                assertThat(shop.journal())
                    .isNotEmpty()
                    .allSatisfy(
                        key -> assertThat(shop.journal()).filteredOn(key::equals).hasSize(2)));
  }

  @Test
  void anUndeclaredExceptionGoesAsItselfToAConsumerThatReadsItAndIsNeverRunAgain() {
    covey.export("flooded", Map.of("group", "flooded"));
    Shop shop = new Caller(dubbo, Map.of("group", "flooded", "retries", "2")).shop();

    assertThatThrownBy(() -> shop.reject("flooded"))
        .isExactlyInstanceOf(
            version == DubboVersion.V2_7 ? FloodedException.class : RuntimeException.class);
    assertThat(shop.journal()).containsExactly("flooded");
  }

  /** A later version of {@link Shop}. */
  interface Upgraded {
    String added();
  }

  @ParameterizedTest
  @ValueSource(strings = {"io.covey.interop.Shop", "com.example.NotExportedThere"})
  void aDubboProviderThatLacksTheMethodOrTheServiceCostsNoCall(String service) {
    int old = dubbo.export("old", Map.of("group", service));
    try (Covey newer = Covey.builder("newer").host("127.0.0.1").port(0).build()) {
      int upgraded =
          newer
              .service(Upgraded.class, () -> "new")
              .group(service)
              .parameter("path", service)
              .export()
              .urls()
              .get(0)
              .getPort();
      String entry = "dubbo://127.0.0.1:%d/" + service + "?interface=" + service;
      Upgraded reference =
          newer
              .reference(Upgraded.class)
              .group(service)
              .url(entry.formatted(old) + ';' + entry.formatted(upgraded))
              .cluster("failfast")
              .loadBalance("roundrobin")
              .timeout(Duration.ofSeconds(30))
              .get();

      assertThat(Stream.generate(reference::added).limit(20)).containsOnly("new");
    }
  }

  @Nested
  class CoveyCallsDubbo extends CallContract {
    CoveyCallsDubbo() {
      super(covey, dubbo, "dubbo");
    }
  }

  @Nested
  class CoveyCallsDubboGenerically extends GenericContract {
    CoveyCallsDubboGenerically() {
      super(covey, dubbo, "generic-dubbo");
    }
  }

  @Nested
  class DubboCallsCoveyGenerically extends GenericContract {
    DubboCallsCoveyGenerically() {
      super(dubbo, covey, "generic-covey");
    }
  }

  @Nested
  class DubboCallsCovey extends CallContract {
    DubboCallsCovey() {
      super(dubbo, covey, "covey");
    }
  }
}
