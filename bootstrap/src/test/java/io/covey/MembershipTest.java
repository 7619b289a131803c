package io.covey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MembershipTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  @ParameterizedTest
  @EnumSource
  void everyProviderIsReplacedUnderTrafficAndNoCallFails(Style style) throws Exception {
    Covey current = fleet.provider(name -> "generation 0");
    Greeter greeter = fleet.reference().get();
    Set<String> answers = ConcurrentHashMap.newKeySet();
    var stop = new AtomicBoolean();
    Runnable calls =
        () -> {
          for (int i = 0; i < 200_000 && !stop.get(); i++) {
            answers.add(style.greet(greeter, "Ann"));
            LockSupport.parkNanos(1_000_000);
          }
        };
    var traffic =
        CompletableFuture.allOf(
            Stream.generate(
                    () -> CompletableFuture.runAsync(calls, task -> new Thread(task).start()))
                .limit(4)
                .toArray(CompletableFuture<?>[]::new));

    try {
      for (String generation : List.of("generation 1", "generation 2", "generation 3")) {
        Covey next = fleet.start("provider");
        next.service(Greeter.class, Greeter.of(name -> generation)).warmup(Duration.ZERO).export();
        Fleet.await().until(() -> answers.contains(generation) || traffic.isDone());
        current.close();
        current = next;
      }
    } finally {
      stop.set(true);
    }

    assertThat(traffic).succeedsWithin(Fleet.PATIENCE);
    assertThat(style.greet(greeter, "Ann")).isEqualTo("generation 3");
    assertThat(fleet.listed()).hasSize(1);
  }

  @ParameterizedTest
  @EnumSource
  void aRunningCallFinishesOnAProviderThatLeftTheRegistry(Style style) throws Exception {
    try (var gate = new Gate()) {
      Greeter slow = Greeter.of(name -> name.equals("slow") ? gate.pass("finished") : "quick");
      Covey.Builder impatient = Fleet.builder("provider").parameter("shutdown.wait", "0");
      Covey provider = fleet.own(impatient.registry(fleet.zooKeeper() + "?timeout=60000").build());
      ExportedService leaving = provider.service(Greeter.class, slow).export();
      Greeter greeter = fleet.reference().retries(0).parameter("empty.protection", "0").get();
      CompletableFuture<String> running = style.start(greeter, "slow");
      gate.awaitCall();

      leaving.close();
      Fleet.await()
          .untilAsserted(
              () ->
                  assertThatThrownBy(() -> style.greet(greeter, "quick"))
                      .hasMessageContaining("No provider"));
      gate.open();

      assertThat(running).succeedsWithin(Fleet.PATIENCE).isEqualTo("finished");
    }
  }

  @ParameterizedTest
  @EnumSource
  void closingAProviderWaitsForItsRunningCalls(Style style) throws Exception {
    try (var gate = new Gate()) {
      Covey provider = fleet.provider(gate::pass);
      CompletableFuture<String> running = style.start(fleet.reference().retries(0).get(), "Ann");
      gate.awaitCall();

      var closing = CompletableFuture.runAsync(provider::close, task -> new Thread(task).start());
      Fleet.await().until(() -> fleet.listed().isEmpty());
      assertThat(closing).isNotDone();
      gate.open();

      assertThat(running).succeedsWithin(Fleet.PATIENCE).isEqualTo("Ann");
      assertThat(closing).succeedsWithin(Fleet.PATIENCE);
    }
  }

  @ParameterizedTest
  @EnumSource
  void withoutCheckAReferenceStartsBeforeItsProvider(Style style) throws Exception {
    Greeter greeter = fleet.reference().check(false).get();
    assertThatThrownBy(() -> style.greet(greeter, "Ann"))
        .isInstanceOfSatisfying(RpcException.class, e -> assertThat(e.isForbidden()).isTrue());

    fleet.provider(name -> "here");

    Fleet.await()
        .ignoreException(RpcException.class)
        .until(() -> style.greet(greeter, "Ann").equals("here"));
  }
}
