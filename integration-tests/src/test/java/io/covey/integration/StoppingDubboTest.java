package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.covey.internal.call.Arguments;
import io.covey.internal.call.AttemptOptions;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.interop.Shop;
import io.covey.netty.internal.DubboProtocol;
import io.covey.rpc.Invocation;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The read-only event of a Dubbo provider that is stopping; 3.2 writes it in fastjson2. */
@ExtendWith(NetworkGuard.class)
class StoppingDubboTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  @ParameterizedTest
  @MethodSource("io.covey.integration.DubboVersion#built")
  void itCountsAsUnavailableWhileItsConnectionStillAnswers(DubboVersion version) throws Exception {
    URL application = URL.of("application", "127.0.0.1", 0, "", Map.of());
    try (var fleet = new Fleet();
        var protocol = new DubboProtocol(application, Runnable::run, getClass().getClassLoader())) {
      // It waits this long for its consumers to leave.
      DubboJvm dubbo = fleet.dubbo(version, "stopping", "-Ddubbo.service.shutdown.wait=120000");
      int port = dubbo.peer().export("stopping", Map.of());
      var service = ServiceDescriptor.of(Shop.class);
      var provider =
          protocol.refer(service, URL.of("dubbo", "127.0.0.1", port, service.name(), Map.of()));
      var echo =
          new Invocation(
                  new CallScope(service, protocol.codec(service), Runnable::run, null),
                  new Arguments(MethodDescriptor.ECHO, new Object[] {"ping"}),
                  Map.of())
              .asAttempt(new AttemptOptions((int) PATIENCE.toMillis(), false));
      assertThat(provider.invokeAsync(echo).join().getValue()).isEqualTo("ping");
      assertThat(provider.isAvailable()).isTrue();

      dubbo.terminate();

      await().atMost(PATIENCE).until(() -> !provider.isAvailable());
      assertThat(
              provider
                  .invokeAsync(echo)
                  .handle(
                      (result, failure) ->
                          String.valueOf(failure == null ? result.getValue() : failure))
                  .join())
          .containsAnyOf("ping", "the provider answered");
    }
  }
}
