package io.covey.netty.internal;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.covey.internal.protocol.Server;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.slf4j.LoggerFactory;

class VirtualThreadsTest extends Wire {
  private final CompletableFuture<Result> gate = new CompletableFuture<>();
  private final AtomicInteger held = new AtomicInteger();

  private Result hold(Invocation call) {
    held.incrementAndGet();
    return get(gate);
  }

  private static Result thread(Invocation call) {
    return Result.of(Thread.currentThread().toString());
  }

  @Test
  @EnabledForJreRange(minVersion = 21)
  void everyBlockedCallHasAThreadWhateverThreadsSays() {
    Server server = listen("threadpool=virtual&threads=2");
    export(server, "", this::hold);
    var shop = refer(server.port(), "");
    var replies = Stream.generate(() -> shop.invokeAsync(call("hi", "Ann"))).limit(1000).toList();
    eventually(() -> held.get() == 1000);
    assertThat(server.pools().get(0).busy()).isEqualTo(1000);

    gate.complete(Result.of("done"));
    assertThat(replies).allMatch(reply -> "done".equals(get(reply).getValue()));
    assertThat(server.pools().get(0).busy()).isZero();
  }

  @Test
  @EnabledForJreRange(minVersion = 21)
  void serviceWithThreadsOfItsOwnKeepsThem() {
    Server server = listen("threadpool=virtual");
    export(server, "?version=1", VirtualThreadsTest::thread);
    export(server, "?version=2&threads=3", VirtualThreadsTest::thread);
    assertThat(refer(server.port(), "?version=1").invoke(call("hi", "")).getValue())
        .asString()
        .contains("VirtualThread", "covey-worker");
    assertThat(refer(server.port(), "?version=2").invoke(call("hi", "")).getValue())
        .asString()
        .doesNotContain("VirtualThread");
  }

  @Test
  @EnabledForJreRange(minVersion = 21)
  void requestsBeyondTheBacklogAreRefused() {
    provider = protocol("backlog.bytes=1000");
    Server server = listen("threadpool=virtual");
    export(server, "", this::hold);
    var shop = refer(server.port(), "");
    var first = shop.invokeAsync(call("hi", "x".repeat(2000)));
    eventually(() -> held.get() == 1);
    assertFails(
        shop.invokeAsync(call("hi", "Bob")),
        RpcException.NETWORK_EXCEPTION,
        FailureKind.REFUSED,
        "backlog.bytes=1000");
    gate.complete(Result.of("done"));
    assertThat(get(first).getValue()).isEqualTo("done");
  }

  @Test
  @EnabledForJreRange(maxVersion = 20)
  void olderJdkSaysWhatItNeedsAndServesOnTheFixedPool() {
    var lines = new ListAppender<ILoggingEvent>();
    var log = (Logger) LoggerFactory.getLogger("io.covey.netty.internal.server.Pools");
    lines.start();
    log.addAppender(lines);
    closing(() -> log.detachAppender(lines));

    Server server = listen("threadpool=virtual&threads=7");
    export(server, "", Wire::echo);
    assertThat(refer(server.port(), "").invoke(call("hi", "Ann")).getValue()).isEqualTo("Ann");
    assertThat(server.pools().get(0).threads()).isEqualTo(7);
    assertThat(lines.list)
        .singleElement()
        .asString()
        .contains("WARN", "threadpool is virtual, which needs JDK 21 or later");
  }
}
