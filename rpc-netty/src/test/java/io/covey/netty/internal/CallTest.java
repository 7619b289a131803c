package io.covey.netty.internal;

import static io.covey.rpc.FailureKind.FUTILE;
import static io.covey.rpc.FailureKind.OUTCOME_UNKNOWN;
import static io.covey.rpc.FailureKind.REFUSED;
import static io.covey.rpc.RpcException.NETWORK_EXCEPTION;
import static io.covey.rpc.RpcException.SERIALIZATION_EXCEPTION;
import static org.assertj.core.api.Assertions.assertThat;

import io.covey.internal.call.AttemptOptions;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.netty.internal.Shop.Line;
import io.covey.netty.internal.Shop.Order;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Covey calls Covey. */
class CallTest extends Wire {
  @Test
  void overloadsAreToldApart() {
    var shop = serve(call -> Result.of(Arrays.toString(call.getArguments())));
    assertThat(shop.invoke(call("hi", "Ann")).getValue()).isEqualTo("[Ann]");
    assertThat(shop.invoke(call("hi", "Ann", 2)).getValue()).isEqualTo("[Ann, 2]");
  }

  @Test
  void declaredTypesRestoreNarrowPrimitives() {
    var seen = new CompletableFuture<Object[]>();
    var shop =
        serve(
            call -> {
              seen.complete(call.getArguments());
              return Result.empty();
            });
    Object[] sent = {(byte) 1, (short) 2, 'c', 1.5f, 7L, new int[20], new String[][] {{"x"}}};
    assertThat(shop.invoke(call("primitives", sent)).getValue()).isNull();
    assertThat(get(seen)).isEqualTo(sent);
  }

  @Test
  void nestedObjectsKeepTheirSharedReferences() {
    var order = (Order) serve(Wire::echo).invoke(call("place", Order.sample())).getValue();
    assertThat(order).isEqualTo(Order.sample());
    assertThat(order.lines().get(0)).isSameAs(order.lines().get(1));
  }

  @Test
  void futureMethodsHoldNoWorker() {
    var server = listen("threads=1&queues=1");
    var order = new CompletableFuture<Result>();
    exportAsync(server, "", call -> order);
    var shop = refer(server.port(), "");
    var later = shop.invokeAsync(call("later"));
    assertThat(shop.invoke(call("$echo", "ping")).getValue()).isEqualTo("ping");
    order.complete(Result.of(Order.sample()));
    assertThat(get(later).getValue()).isEqualTo(Order.sample());
  }

  @Test
  void serviceRunsOnAWorkerAndKnowsItsCaller() {
    var shop =
        serve(
            call ->
                Result.of(
                    Thread.currentThread().getName()
                        + call.getRemoteAddress().getAddress()
                        + call.getAttachment("remote.application")));
    assertThat((String) shop.invoke(call("hi", "")).getValue())
        .startsWith("covey-worker")
        .endsWith("/127.0.0.1web33");
  }

  @Test
  void objectAttachmentsAreNumberedAfterTheArguments() {
    var line = new Line("cake", BigDecimal.TEN);
    var shared = new LinkedHashSet<>(List.of(line));
    Object extra = List.of(line, line, shared, shared, new TreeSet<>(), new LinkedHashSet<>());
    var shop =
        serve(call -> echo(call).withAttachments(Map.of("Back", call.getObjectAttachment("Key"))));
    Object argument = new TreeSet<>(Set.of("typed"));

    Result result =
        shop.invoke(call("any", List.of(argument, Order.sample())).withAttachment("Key", extra));

    assertThat(result.getValue()).isEqualTo(List.of(argument, Order.sample()));
    assertThat(result.getAttachments()).isEqualTo(Map.of("Back", extra));
  }

  @Test
  void retrySendsTheArgumentsAsTheyFirstWere() {
    var shop = serve(Wire::echo);
    var list = new ArrayList<>(List.of("first"));
    Invocation call = call("any", list).withAttachment("tags", List.of("a"));
    shop.invoke(call);
    list.add("changed");
    assertThat(shop.invoke(call).getValue()).isEqualTo(List.of("first"));
  }

  @Test
  void targetOverridesTheCallersIdentityAttachments() {
    var server = listen("");
    export(server, "", call -> Result.of("plain " + call.getAttachment("timeout")));
    export(server, "/alias?group=blue&version=1.0&token=s3", call -> Result.of("blue"));
    Invocation call = call("hi", "");
    for (String key : List.of("path", "interface", "group", "version", "token", "timeout")) {
      call = call.withAttachment(key, "wrong");
    }
    assertThat(refer(server.port(), "").invoke(call).getValue()).isEqualTo("plain 60000");
    assertThat(
            refer(server.port(), "/alias?group=blue&version=1.0&token=s3").invoke(call).getValue())
        .isEqualTo("blue");
  }

  @Test
  void tokenGuardsEverythingButEchoAndIsHiddenFromTheService() {
    var server = listen("");
    export(server, "?token=right", call -> Result.of(call.getAttachment("token", "hidden")));
    var intruder = refer(server.port(), "?token=guess");
    var failure =
        assertFails(
            intruder.invokeAsync(call("hi", "")), NETWORK_EXCEPTION, FUTILE, "Invalid token");
    assertThat(failure).hasMessageNotContainingAny("right", "guess");
    assertThat(intruder.invoke(call("$echo", 5)).getValue()).isEqualTo(5);
    assertThat(refer(server.port(), "?token=right").invoke(call("hi", "")).getValue())
        .isEqualTo("hidden");
  }

  @Test
  void serviceThatIsNotExportedIsRefused() {
    var server = listen("");
    var exporter = export(server, "", Wire::echo);
    for (String other : List.of("?group=red", "?version=2", "/elsewhere")) {
      var reply = refer(server.port(), other).invokeAsync(call("hi", ""));
      assertFails(reply, NETWORK_EXCEPTION, REFUSED, "is not exported");
    }
    exporter.unexport();
    var reply = refer(server.port(), "").invokeAsync(call("hi", ""));
    assertFails(reply, NETWORK_EXCEPTION, REFUSED, "Shop is not exported");
  }

  interface NewerShop {
    void refund(int cents);
  }

  @Test
  void unknownMethodIsFutile() {
    var newer = ServiceDescriptor.named(SHOP.name(), NewerShop.class);
    var shop = consumer.refer(newer, serve(Wire::echo).getUrl());
    var reply = shop.invokeAsync(call(newer, "refund", 1));
    assertFails(reply, NETWORK_EXCEPTION, FUTILE, "has no method refund(I)");
  }

  @Test
  void oneWayCallEndsOnceWritten() {
    var ran = new CompletableFuture<Object>();
    var server = listen("");
    exportAsync(
        server,
        "",
        call -> {
          ran.complete(call.getArguments()[0]);
          return new CompletableFuture<>();
        });
    var oneWay = call("hi", "Ann").asAttempt(new AttemptOptions(PATIENT_MILLIS, true));
    assertThat(refer(server.port(), "").invoke(oneWay).getValue()).isNull();
    assertThat(get(ran)).isEqualTo("Ann");
  }

  @Test
  void payloadLimitsCostOnlyTheirCall() {
    var server = listen("payload=100000");
    export(
        server,
        "",
        call -> call.getArguments()[0] instanceof Integer n ? Result.of(new byte[n]) : echo(call));
    var strict = refer(server.port(), "?payload=1000");
    var big = call("any", (Object) new byte[300_000]);
    assertFails(
        strict.invokeAsync(big), SERIALIZATION_EXCEPTION, FUTILE, "request", "payload=1000");
    assertFails(
        strict.invokeAsync(call("bytes", 90_000)),
        SERIALIZATION_EXCEPTION,
        FUTILE,
        "reply",
        "payload=1000");

    var lax = refer(server.port(), "");
    assertFails(lax.invokeAsync(big), NETWORK_EXCEPTION, FUTILE, "request", "payload=100000");
    assertFails(
        lax.invokeAsync(call("bytes", 200_000)),
        SERIALIZATION_EXCEPTION,
        FUTILE,
        "result",
        "payload=100000");
    assertThat(lax.invoke(call("bytes", 90_000)).getValue()).isEqualTo(new byte[90_000]);
  }

  @Test
  void largeCallsOutlastFullSocketBuffers() {
    var shop = serve(Wire::echo);
    byte[] payload = new byte[3_000_000];
    new Random(1).nextBytes(payload);
    Invocation call = call("any", (Object) payload);
    var replies = IntStream.range(0, 10).mapToObj(i -> shop.invokeAsync(call)).toList();
    assertThat(replies).allMatch(reply -> Arrays.equals((byte[]) get(reply).getValue(), payload));
  }

  @Test
  void concurrentCallersEachGetTheirOwnAnswer() {
    var shop = serve(Wire::echo);
    var callers =
        IntStream.range(0, 16)
            .mapToObj(
                caller ->
                    callbacks.submit(
                        () ->
                            IntStream.range(0, 100)
                                .mapToObj(i -> caller + "/" + i)
                                .allMatch(s -> s.equals(shop.invoke(call("hi", s)).getValue()))))
            .toList();
    assertThat(callers).allMatch(Wire::get);
  }

  @Test
  void filterFailuresKeepTheirKind() {
    var shop =
        serve(
            call -> {
              throw new RpcException((Integer) call.getArguments()[0], "filter\nsays no");
            });
    assertFails(
        shop.invokeAsync(call("any", RpcException.LIMIT_EXCEEDED_EXCEPTION)),
        NETWORK_EXCEPTION,
        REFUSED,
        "filter says no");
    assertFails(
        shop.invokeAsync(call("any", RpcException.VALIDATION_EXCEPTION)),
        NETWORK_EXCEPTION,
        FUTILE,
        "says no");
    assertFails(shop.invokeAsync(call("any", 0)), NETWORK_EXCEPTION, OUTCOME_UNKNOWN, "70");
  }
}
