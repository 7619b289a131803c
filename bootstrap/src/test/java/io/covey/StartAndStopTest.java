package io.covey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class StartAndStopTest {
  private static final Executor OWN_THREAD = task -> new Thread(task).start();

  @RegisterExtension final Fleet fleet = new Fleet();

  @Test
  void aServiceIsListedOnlyOnceItIsReadyAndWarmsUpFromThen() throws Exception {
    fleet.provider(name -> "other");
    Covey covey = fleet.start("shop");
    ExportedService service =
        covey.service(Greeter.class, Greeter.of(name -> "own")).exportUnregistered();
    assertThat(Fleet.reference(covey).get().greet("Ann")).isEqualTo("own");
    assertThat(fleet.listed()).hasSize(1);
    long ready = System.currentTimeMillis();

    service.register();
    service.register();

    assertThat(fleet.listed()).hasSize(2);
    assertThat(service.urls().get(0).getParameter("timestamp"))
        .asLong()
        .isGreaterThanOrEqualTo(ready);
  }

  @Test
  void aDelayPostponesRegisteringAndAStopCancelsIt() throws Exception {
    fleet.provider(name -> "other");
    Covey covey = fleet.start("shop");
    Function<String, ServiceBuilder<Greeter>> group =
        name -> covey.service(Greeter.class, Greeter.of(unused -> name)).group(name);
    group.apply("late").delay(Duration.ofHours(1)).export();
    ExportedService stopped = group.apply("stopped").exportUnregistered();
    stopped.close();
    stopped.register();
    group.apply("soon").delay(Duration.ofMillis(1)).export();

    Fleet.await().until(() -> fleet.listed().toString().contains("soon"));
    assertThat(fleet.listed()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"BLOCKING, true", "FUTURE, true", "BLOCKING, false", "FUTURE, false"})
  void noFailfastCallFailsWhenAnApplicationOrOneServiceStops(Style style, boolean all)
      throws Exception {
    fleet.start("staying").service(Greeter.class, Greeter.of(name -> "staying")).export();
    Covey covey = patient("leaving");
    ExportedService leaving = covey.service(Greeter.class, Greeter.of(name -> "leaving")).export();
    Greeter greeter = fleet.reference().cluster("failfast").get();
    Set<String> answers = ConcurrentHashMap.newKeySet();
    var stop = new AtomicBoolean();
    Runnable calls =
        () -> {
          for (int i = 0; i < 1_000_000 && !stop.get(); i++) {
            answers.add(style.greet(greeter, "Ann"));
          }
        };
    var traffic =
        CompletableFuture.allOf(
            CompletableFuture.runAsync(calls, OWN_THREAD),
            CompletableFuture.runAsync(calls, OWN_THREAD));

    try {
      Fleet.await().until(() -> answers.size() == 2 || traffic.isDone());
      // The limit is an hour, so this also shows that a stop ends once drained.
      assertThat(CompletableFuture.runAsync(all ? covey::close : leaving::close, OWN_THREAD))
          .succeedsWithin(Fleet.PATIENCE);
      answers.clear();
      Fleet.await().until(() -> answers.contains("staying") || traffic.isDone());
    } finally {
      stop.set(true);
    }

    assertThat(traffic).succeedsWithin(Fleet.PATIENCE);
  }

  @Test
  void closingOneServiceWaitsForItsRunningCalls() throws Exception {
    try (var gate = new Gate()) {
      var service = patient("shop").service(Greeter.class, Greeter.of(gate::pass)).export();
      var running = fleet.reference().retries(0).get().greetLater("Ann");
      gate.awaitCall();

      var closing = CompletableFuture.runAsync(service::close, OWN_THREAD);
      assertThat(closing).failsWithin(Duration.ofMillis(800));
      assertThat(fleet.listed()).isEmpty();
      gate.open();

      assertThat(running).succeedsWithin(Fleet.PATIENCE).isEqualTo("Ann");
      assertThat(closing).succeedsWithin(Fleet.PATIENCE);
    }
  }

  @ParameterizedTest
  @EnumSource
  void closingLetsPendingOutgoingCallsFinish(Style style) throws Exception {
    try (var gate = new Gate()) {
      fleet.provider(gate::pass);
      Covey consumer = patient("consumer");
      var pending = style.start(Fleet.reference(consumer).retries(0).get(), "Ann");
      gate.awaitCall();

      var closing = CompletableFuture.runAsync(consumer::close, OWN_THREAD);
      assertThat(closing).failsWithin(Duration.ofMillis(200));
      gate.open();

      assertThat(pending).succeedsWithin(Fleet.PATIENCE).isEqualTo("Ann");
      assertThat(closing).succeedsWithin(Fleet.PATIENCE);
    }
  }

  @Test
  void aCallThatOutlastsTheLimitFailsAndDoesNotHoldUpTheClose() throws Exception {
    try (var gate = new Gate()) {
      fleet.provider(gate::pass);
      Covey consumer = start("consumer", Duration.ofMillis(50));
      var pending = Fleet.reference(consumer).get().greetLater("Ann");
      gate.awaitCall();

      consumer.close();

      Fleet.await().until(pending::isDone);
      assertThatThrownBy(pending::join).hasCauseInstanceOf(RpcException.class);
    }
  }

  @Test
  void anApplicationCanCallItsOwnServiceAfterItHasStoppedServing() throws Exception {
    Covey covey = fleet.provider(name -> name);
    Greeter greeter = Fleet.reference(covey).get();

    covey.stopServing();

    assertThat(fleet.listed()).isEmpty();
    assertThat(greeter.greet("Ann")).isEqualTo("Ann");
  }

  private Covey patient(String application) throws Exception {
    return start(application, Duration.ofHours(1));
  }

  private Covey start(String application, Duration shutdownWait) throws Exception {
    return fleet.own(
        Fleet.builder(application)
            .registry(fleet.zooKeeper() + "?timeout=" + Fleet.PATIENCE.toMillis())
            .parameter("shutdown.wait", String.valueOf(shutdownWait.toMillis()))
            .build());
  }
}
