package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.Covey;
import io.covey.bootstrap.internal.addresses.LocalHost;
import io.covey.interop.Peer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** A provider on the IPv6 address of the tests' network namespace. */
@ExtendWith(NetworkGuard.class)
class Ipv6Test {
  @Test
  void dubboAndCoveyReachAProviderWhoseHostHasNoBrackets() throws Exception {
    Assumptions.assumeFalse(LocalHost.isForeign("2001:db8::1"), "this machine has no such address");
    try (var fleet = new Fleet();
        Covey shop =
            Covey.builder("shop").registry(fleet.registry()).host("2001:db8::1").port(0).build()) {
      new CoveyPeer(shop).export("six", Map.of());
      for (Peer consumer :
          List.of(fleet.covey("web"), fleet.dubbo(DubboVersion.V3_3, "old").peer())) {
        assertThat(new Caller(consumer, Map.of()).shop().name()).isEqualTo("six");
      }
    }
  }
}
