package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.interop.Peer;
import java.io.IOException;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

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

  @Nested
  class CoveyCallsDubbo extends CallContract {
    CoveyCallsDubbo() {
      super(covey, dubbo, "dubbo");
    }
  }

  @Nested
  class DubboCallsCovey extends CallContract {
    DubboCallsCovey() {
      super(dubbo, covey, "covey");
    }
  }
}
