package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.covey.Covey;
import io.covey.ProtocolConfig;
import io.covey.ReferenceBuilder;
import io.covey.ServiceBuilder;
import io.covey.interop.Peer;
import io.covey.interop.Shop;
import io.covey.rpc.FailureKind;
import io.covey.rpc.RpcContext;
import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Deadlines and refusals, from proxy to service over real sockets. */
class DeadlineAndOverloadTest {
  private static final Duration LONG = Duration.ofMinutes(10);
  private static final Duration DEADLINE = Duration.ofMinutes(1);
  private static final int PAUSE_MILLIS = 100;

  private final Deque<Covey> started = new ArrayDeque<>();
  private String host = "127.0.0.1";
  private final CompletableFuture<String> reached = new CompletableFuture<>();
  private final CompletableFuture<String> gate = new CompletableFuture<>();

  interface Slow {
    String get();
  }

  interface Quick {
    String get();
  }

  @AfterEach
  void stop() {
    gate.complete("");
    started.forEach(Covey::close);
  }

  private Covey start(ProtocolConfig port) {
    started.push(Covey.builder("guarded").host(host).protocol(port).build());
    return started.getFirst();
  }

  private Covey start() {
    return start(ProtocolConfig.onPort(0));
  }

  private static int export(ServiceBuilder<?> service) {
    return service.export().urls().get(0).getPort();
  }

  private <T> ReferenceBuilder<T> reference(Class<T> type, int... ports) {
    String urls =
        Arrays.stream(ports)
            .mapToObj(port -> "dubbo://127.0.0.1:" + port)
            .collect(Collectors.joining(";"));
    return start().reference(type).url(urls).timeout(LONG);
  }

  private int shop(Supplier<String> name) {
    return export(
        start().genericService(Shop.class.getName(), (method, types, values) -> name.get()));
  }

  /** Its name is the milliseconds that its caller has left. */
  private int lastHop() {
    return shop(() -> String.valueOf(RpcContext.getServerAttachment().getObjectAttachment("_TO")));
  }

  /** Uses up some time, then calls on through a reference that has no deadline. */
  private int relay(int port) {
    Shop next = reference(Shop.class, port).get();
    return shop(
        () -> {
          new CompletableFuture<>()
              .completeOnTimeout("", PAUSE_MILLIS + 1, TimeUnit.MILLISECONDS)
              .join();
          return next.name();
        });
  }

  private static void assertShrunk(String millisLeft) {
    assertThat(Long.parseLong(millisLeft)).isBetween(1L, DEADLINE.toMillis() - PAUSE_MILLIS);
  }

  @Test
  void deadlineShrinksOverTwoHops() {
    int first = relay(lastHop());
    assertShrunk(reference(Shop.class, first).deadline(DEADLINE).get().name());
    assertThat(reference(Shop.class, first).get().name()).isEqualTo("null");
  }

  @Test
  @ExtendWith(NetworkGuard.class)
  void deadlinePassesThroughDubbo() throws Exception {
    host = "0.0.0.0"; // Told to dial loopback, Dubbo dials the machine's own address.
    try (var fleet = new Fleet()) {
      Peer dubbo = fleet.dubbo(DubboVersion.V3_3, "relay").peer();
      String next = String.valueOf(relay(lastHop()));
      int port = dubbo.export("relay", Map.of("service.filter", "relay", "relay.port", next));
      assertShrunk(reference(Shop.class, port).deadline(DEADLINE).get().name());
    }
  }

  private ServiceBuilder<Slow> stuck(Covey provider) {
    return provider.service(
        Slow.class,
        () -> {
          reached.complete("");
          return gate.join();
        });
  }

  private void occupy(int port) {
    new Thread(reference(Slow.class, port).get()::get).start();
    assertThat(reached).succeedsWithin(DEADLINE);
  }

  @ParameterizedTest
  @CsvSource({"executes, executes=1", "threads, threads=1"})
  void fullProviderRefusesAndItsCallsGoElsewhere(String setting, String words) {
    int full = export(stuck(start()).parameter(setting, "1").parameter("queues", "0"));
    int free = export(start().service(Slow.class, () -> "free"));
    occupy(full);

    RpcException refusal =
        catchThrowableOfType(RpcException.class, reference(Slow.class, full).retries(0).get()::get);
    assertThat(refusal).hasMessageContaining(words);
    assertThat(refusal.getKind()).isEqualTo(FailureKind.REFUSED);
    Slow either =
        reference(Slow.class, full, free).idempotent(false).loadBalance("roundrobin").get();
    assertThat(Stream.generate(either::get).limit(6)).containsOnly("free");
  }

  @Test
  void isolatedServiceIsNotStarvedByItsNeighbour() {
    Covey provider = start(ProtocolConfig.onPort(0).threads(1).parameter("queues", "0"));
    int port = export(stuck(provider));
    export(
        provider
            .service(Quick.class, () -> "quick")
            .parameter("executor-management-mode", "isolation"));
    occupy(port);

    assertThat(reference(Quick.class, port).retries(0).get().get()).isEqualTo("quick");
  }
}
