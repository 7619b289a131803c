package io.covey.netty.internal;

import static io.covey.netty.internal.Peer.hessian;
import static io.covey.rpc.FailureKind.NOT_SENT;
import static io.covey.rpc.FailureKind.REFUSED;
import static io.covey.rpc.RpcException.LIMIT_EXCEEDED_EXCEPTION;
import static io.covey.rpc.RpcException.NETWORK_EXCEPTION;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.internal.protocol.Server;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** More work than a provider can do, and peers that do not read. */
class OverloadTest extends Wire {
  private static final int MEBIBYTE = 1 << 20;

  private final CompletableFuture<Result> gate = new CompletableFuture<>();
  private final List<Object> ran = new CopyOnWriteArrayList<>();

  private Result held(Invocation call) {
    ran.add(call.getArguments()[0]);
    return get(gate);
  }

  private static byte[] hi(String name, Map<String, Object> attachments) throws IOException {
    return hessian(
        "2.0.2",
        SHOP.name(),
        "0.0.0",
        "hi",
        "Ljava/lang/String;",
        name,
        new HashMap<>(attachments));
  }

  private List<CompletableFuture<Result>> burst(Invoker<Shop> shop, int calls, String name) {
    return Stream.generate(() -> shop.invokeAsync(call("hi", name))).limit(calls).toList();
  }

  @Test
  void burstOfQuickCallsIsServedOnDefaultSettings() {
    var shop = serve(Wire::echo);
    shop.invoke(call("hi", "warm"));
    assertThat(burst(shop, 1024, "Ann")).allMatch(reply -> "Ann".equals(get(reply).getValue()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"threads=1", "threads=1&queues=0"})
  void everyCallBehindAStuckWorkerIsRefusedRatherThanLeftToTimeOut(String settings) {
    Server server = listen(settings);
    export(server, "", this::held);
    var shop = refer(server.port(), "");
    var first = shop.invokeAsync(call("hi", "first"));
    eventually(() -> ran.size() == 1);

    for (var reply : burst(shop, 50, "late")) {
      assertFails(reply, NETWORK_EXCEPTION, REFUSED, "all workers are busy", "threads=1");
    }
    gate.complete(Result.of("done"));
    assertThat(get(first).getValue()).isEqualTo("done");
    assertThat(shop.invoke(call("hi", "next")).getValue()).isEqualTo("done");
    assertThat(ran).containsExactly("first", "next");
  }

  @ParameterizedTest
  @CsvSource({
    "/slow?threads=1&queues=0, /quick",
    "/slow, /quick?threads=1",
    "?group=slow, ?group=quick&executor-management-mode=isolation",
    "?group=slow&threads=1, ?group=quick"
  })
  void stuckServiceDoesNotStarveOneWithOtherWorkers(String slowUrl, String quickUrl) {
    Server server = listen("threads=1&queues=0");
    export(server, slowUrl, this::held);
    export(server, quickUrl, Wire::echo);
    var slow = refer(server.port(), slowUrl);
    var quick = refer(server.port(), quickUrl);
    slow.invokeAsync(call("hi", "first"));
    eventually(() -> ran.size() == 1);

    assertFails(slow.invokeAsync(call("hi", "")), NETWORK_EXCEPTION, REFUSED, "workers are busy");
    assertThat(quick.invoke(call("hi", "Ann")).getValue()).isEqualTo("Ann");
  }

  @Test
  void workThatExpiredInTheQueueIsDroppedUnlessItIsOneWay() throws Exception {
    Server server = listen("threads=1&queues=9");
    export(server, "", this::held);
    Peer peer = closing(Peer.dial(server.port()));
    peer.send(0xc2, 0, 1, hi("first", Map.of()));
    peer.send(0xc2, 0, 2, hi("deadline", Map.of("_TO", 5, "timeout", "60000")));
    peer.send(0xc2, 0, 3, hi("timeout", Map.of("timeout", "5")));
    peer.send(0x82, 0, 4, hi("one-way", Map.of("_TO", 5, "timeout", "5")));
    peer.send(0xc2, 0, 5, hi("patient", Map.of("timeout", "60000")));
    peer.send(0xc2, 0, 6, hi("unlimited", Map.of("timeout", "0")));
    peer.send(Peer.hex(Captured.HEARTBEAT));
    peer.read();
    Thread.sleep(20);
    gate.complete(Result.empty());

    assertThat(peer.read().status()).isEqualTo(20);
    assertThat(peer.read().text()).contains("was not run", "the 5 ms");
    assertThat(peer.read().status()).isEqualTo(31);
    assertThat(List.of(peer.read().id(), peer.read().id())).containsExactly(5L, 6L);
    assertThat(ran).containsExactly("first", "one-way", "patient", "unlimited");
  }

  @Test
  void requestsBeingServedAreBoundedInBytes() {
    provider = protocol("backlog.bytes=1000");
    var shop = serve(this::held);
    shop.invokeAsync(call("hi", "x".repeat(2000)));
    eventually(() -> ran.size() == 1);
    assertFails(shop.invokeAsync(call("hi", "")), NETWORK_EXCEPTION, REFUSED, "backlog.bytes=1000");
  }

  @Test
  void providerThatStopsReadingCostsBoundedBytesUntilItReadsAgain() throws IOException {
    consumer = protocol("backlog.bytes=" + MEBIBYTE);
    var listener = closing(Peer.listen(0));
    var shop = refer(listener.getLocalPort(), "");
    Peer peer = closing(Peer.accept(listener));
    var replies = burst(shop, 64, "x".repeat(MEBIBYTE / 2));

    var refused = replies.stream().filter(CompletableFuture::isDone).toList();
    assertThat(refused).hasSizeGreaterThan(32);
    assertFails(refused.get(0), LIMIT_EXCEEDED_EXCEPTION, NOT_SENT, "backlog.bytes=1048576");
    for (int i = refused.size(); i < replies.size(); i++) {
      peer.answer(20, hessian(2));
    }
    var next = shop.invokeAsync(call("hi", ""));
    peer.answer(20, hessian(1, "again"));
    assertThat(get(next).getValue()).isEqualTo("again");
  }

  @Test
  void consumerThatStopsReadingCostsBoundedBytes() throws IOException {
    provider = protocol("backlog.bytes=" + MEBIBYTE);
    Server server = listen("threads=1&queues=99");
    export(server, "", this::held);
    Peer peer = closing(Peer.dial(server.port()));
    for (int id = 0; id < 64; id++) {
      peer.send(0xc2, 0, id, hi("", Map.of()));
    }
    peer.send(Peer.hex(Captured.HEARTBEAT));
    peer.read();
    gate.complete(Result.of(new byte[MEBIBYTE / 2]));
    eventually(() -> ran.size() == 64);

    assertThat(closing(Peer.dial(server.port())).ask(hi("", Map.of())).status())
        .as("another consumer's")
        .isEqualTo(20);
    var dropped = new ArrayList<String>();
    for (int id = 0; id < 64; id++) {
      Peer.Message reply = peer.read();
      if (reply.status() != 20) {
        dropped.add(reply.text());
      }
    }
    assertThat(dropped).hasSizeGreaterThan(32).allMatch(text -> text.contains("backlog.bytes"));
    assertThat(peer.ask(hi("", Map.of())).status()).isEqualTo(20);
  }

  @Test
  void providerThatIsGoneForGoodIsDialledOnlyWhileItIsReferredTo() throws IOException {
    var listener = closing(Peer.listen(0));
    var shop = refer(listener.getLocalPort(), "");
    Peer.accept(listener).close();
    Peer redialled = closing(Peer.accept(listener));
    eventually(shop::isAvailable);

    shop.destroy();
    redialled.close();
    listener.setSoTimeout(500);
    assertThatThrownBy(listener::accept).isInstanceOf(java.net.SocketTimeoutException.class);
  }

  /** Fills 20 workers with calls of "hi", which are stuck. */
  private Invoker<Shop> crowded(String settings, Function<Invocation, Result> others) {
    Server server = listen(settings);
    export(server, "", call -> call.getMethodName().equals("hi") ? held(call) : others.apply(call));
    var shop = refer(server.port(), "");
    burst(shop, 20, "stuck");
    eventually(() -> ran.size() == 20);
    return shop;
  }

  @Test
  void methodThatHoldsAllWorkersGetsNoOtherRefused() {
    var shop = crowded("threads=20", Wire::echo);

    // First while calls still wait for a worker, and then when they are refused at once.
    for (int round = 0; round < 2; round++) {
      var more = burst(shop, 20, "late");
      var healthy = Stream.generate(() -> shop.invokeAsync(call("any", "Ann"))).limit(100).toList();

      assertThat(healthy).allMatch(reply -> "Ann".equals(get(reply).getValue()));
      more.forEach(reply -> assertFails(reply, NETWORK_EXCEPTION, REFUSED, "threads=20"));
    }
    assertThat(ran).hasSize(20);
  }

  @Test
  void genericCallCountsUnderTheMethodThatItNames() {
    var shop = crowded("threads=20", Wire::echo);

    assertFails(
        shop.invokeAsync(call("$invoke", "hi", null, new Object[] {"late"})),
        NETWORK_EXCEPTION,
        REFUSED,
        "threads=20");
    assertThat(ran).hasSize(20);
    assertThat(get(shop.invokeAsync(call("$invoke", "any", null, new Object[] {"Ann"}))).getValue())
        .isEqualTo("Ann");
  }

  @Test
  void spareWorkersAreATenthOfTheOthers() {
    var shop = crowded("threads=20", this::held);
    var second = Stream.generate(() -> shop.invokeAsync(call("any", "Ann"))).limit(9).toList();

    eventually(() -> second.stream().filter(CompletableFuture::isDone).count() == 7);
    assertThat(ran).hasSize(22);
  }

  @Test
  void withQueuesThereAreNoSpareWorkers() {
    var shop = crowded("threads=20&queues=0", Wire::echo);

    assertFails(shop.invokeAsync(call("any", "Ann")), NETWORK_EXCEPTION, REFUSED, "threads=20");
  }
}
