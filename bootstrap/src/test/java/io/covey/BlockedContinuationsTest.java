package io.covey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.FailureKind;
import io.covey.rpc.RpcContext;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Continuations and strategies that block hold up nothing but their own like. */
class BlockedContinuationsTest {
  private static final int LIMIT = 500;

  @RegisterExtension final Fleet fleet = new Fleet();

  private final Queue<CompletableFuture<String>> unanswered = new ConcurrentLinkedQueue<>();
  private final AtomicInteger blocked = new AtomicInteger();
  private Covey consumer;
  private Gate gate;

  @BeforeEach
  void start() {
    consumer =
        fleet.own(
            Fleet.builder("web")
                .parameter("backlog.bytes", "4000000")
                .parameter("shutdown.wait", "0")
                .build());
    gate = fleet.own(new Gate());
  }

  /** Its provider answers "hold" only when told to, and anything else at once. */
  private ReferenceBuilder<Greeter> reference() {
    URL url =
        fleet.unlisted(
            Greeter.class,
            Greeter.later(
                name -> {
                  var answer = new CompletableFuture<String>();
                  if (name.equals("hold")) {
                    unanswered.add(answer);
                  } else {
                    answer.complete(name);
                  }
                  return answer;
                }));
    fleet.own(() -> answerAll(""));
    return Fleet.reference(consumer).url(url.getAddress());
  }

  private void answerAll(String answer) {
    for (var next = unanswered.poll(); next != null; next = unanswered.poll()) {
      next.complete(answer);
    }
  }

  /**
   * The answers come only once all continuations are in place, so that none runs on this thread.
   */
  private List<CompletableFuture<String>> calls(
      Greeter greeter, int count, String answer, UnaryOperator<String> continuation) {
    var calls =
        Stream.generate(() -> greeter.greetLater("hold").thenApply(continuation))
            .limit(count)
            .toList();
    Fleet.await().until(() -> unanswered.size() == count);
    answerAll(answer);
    return calls;
  }

  private List<CompletableFuture<String>> blockAllThreadsOf(Greeter greeter) {
    var calls =
        calls(
            greeter,
            LIMIT,
            "",
            answer -> {
              blocked.incrementAndGet();
              return gate.pass(answer);
            });
    Fleet.await().until(() -> blocked.get() == LIMIT);
    return calls;
  }

  private void awaitRepliesRead() {
    Fleet.await()
        .until(
            () -> consumer.snapshot().references().get(0).providers().get(0).callsInFlight() == 0);
  }

  /** Polls, since joining a future lets it jump the queue. */
  private static void awaitAll(List<CompletableFuture<String>> calls) {
    Fleet.await().until(() -> calls.stream().allMatch(CompletableFuture::isDone));
  }

  @Test
  void continuationsThatJoinCallsOfTheirOwnAllEnd() {
    Greeter greeter = reference().get();

    var calls = calls(greeter, 3 * LIMIT, "Ann", name -> greeter.greetLater(name + '!').join());

    awaitAll(calls);
    assertThat(calls).map(CompletableFuture::join).containsOnly("Ann!");
  }

  @Test
  void soDoThoseThatWaitInAnotherWay() {
    Greeter greeter = reference().get();
    List<CompletableFuture<String>> calls =
        calls(
            greeter,
            2 * LIMIT,
            "Ann",
            name -> {
              blocked.incrementAndGet();
              CompletableFuture<String> nested = greeter.greetLater(gate.pass(name));
              CompletableFuture.allOf(nested).join();
              return nested.getNow(null);
            });
    Fleet.await().until(() -> blocked.get() == LIMIT);

    gate.open();

    awaitAll(calls);
    assertThat(calls).map(CompletableFuture::join).containsOnly("Ann");
  }

  @Test
  void repliesAndTimeoutsGetThroughWhileAllThreadsOfAReferenceAreHeld() {
    Greeter held = reference().get();
    Greeter other = reference().get();
    blockAllThreadsOf(held);

    assertThat(held.greet("Ann")).isEqualTo("Ann");
    assertThat(held.greetLater("Ann").thenApply(String::length))
        .succeedsWithin(Fleet.PATIENCE)
        .isEqualTo(3);
    CompletableFuture<String> answered = other.greetLater("Bob").thenApply(String::trim);
    RpcContext.getContext().setAttachment("timeout", "20");
    CompletableFuture<String> timedOut = held.greetLater("hold");

    awaitAll(List.of(answered, timedOut));
    assertThat(answered).isCompletedWithValue("Bob");
    assertThatThrownBy(timedOut::join).hasMessageContaining("timeout=20");
  }

  @Test
  void aDurableCallIsStoredMeanwhile(@TempDir Path store) throws IOException {
    blockAllThreadsOf(reference().get());
    Greeter durable =
        consumer
            .reference(Greeter.class)
            .url(fleet.deadAddress())
            .check(false)
            .cluster("failback")
            .parameter("failback.store", store.toString())
            .get();

    for (Style style : Style.values()) {
      assertThat(style.greet(durable, "Ann")).isNull();
    }

    Snapshot.Reference state = consumer.snapshot().references().get(1);
    assertThat(state.failbackDrops()).isZero();
    assertThat(state.failbackWaiting()).isEqualTo(2);
  }

  @Test
  void repliesThatWaitAreBounded() {
    Greeter greeter = reference().get();
    blockAllThreadsOf(greeter);
    String large = "x".repeat(100_000);

    var waiting = new ArrayList<>(calls(greeter, 15, large, String::trim));
    awaitRepliesRead();
    var underWay =
        Stream.generate(() -> greeter.greetLater("hold").thenApply(String::trim))
            .limit(85)
            .toList();
    Fleet.await().until(() -> unanswered.size() == 85);
    answerAll(large);
    awaitRepliesRead();
    waiting.addAll(underWay);

    assertThatThrownBy(greeter.greetLater("Ann")::join)
        .cause()
        .hasMessageContainingAll("was not sent", "500 continuations")
        .extracting(failure -> ((RpcException) failure).getKind())
        .isEqualTo(FailureKind.NOT_SENT);
    assertThat(waiting).noneMatch(CompletableFuture::isDone);

    gate.open();
    awaitAll(waiting);
    var dropped = waiting.stream().filter(CompletableFuture::isCompletedExceptionally).toList();
    assertThat(dropped).hasSizeBetween(1, 60);
    assertThatThrownBy(dropped.get(0)::join).hasMessageContaining("backlog.bytes=4000000");
    assertThat(Style.FUTURE.greet(greeter, "Ann")).isEqualTo("Ann");
  }

  @Test
  void aBlockingStrategyHoldsOnlyThreadsOfItsOwn() {
    Greeter slow = reference().cluster("blocking").get();
    Greeter other = reference().cluster("blocking").get();
    List<CompletableFuture<String>> calls =
        Stream.generate(() -> slow.greetLater("hold")).limit(600).toList();
    Fleet.await().until(() -> unanswered.size() == 200);

    assertThat(other.greetLater("Ann")).succeedsWithin(Fleet.PATIENCE).isEqualTo("Ann");

    calls.subList(200, 600).forEach(waiting -> waiting.cancel(false));
    answerAll("Bob");
    assertThat(calls.subList(0, 200)).map(CompletableFuture::join).containsOnly("Bob");
    assertThat(Style.FUTURE.greet(slow, "Cy")).isEqualTo("Cy");
    assertThat(unanswered).as("cancelled calls that were sent").isEmpty();
  }

  @Test
  void aCallThatWaitsForSuchAThreadKeepsItsDeadline() {
    Covey shop = fleet.own(Fleet.builder("shop").build());
    Greeter slow = reference().cluster("blocking").get();
    URL front =
        shop.service(
                Greeter.class,
                Greeter.later(
                    name ->
                        slow.greetLater(name)
                            .exceptionally(
                                failure -> {
                                  blocked.incrementAndGet();
                                  return failure.getMessage();
                                })))
            .export()
            .urls()
            .get(0);
    List<CompletableFuture<String>> calls =
        Stream.generate(() -> slow.greetLater("hold")).limit(200).toList();
    Fleet.await().until(() -> unanswered.size() == 200);
    Greeter hurried =
        fleet.direct(Greeter.class, front).parameter("deadline", "1000").retries(0).get();

    hurried.greetLater("Ann");

    Fleet.await().until(() -> blocked.get() == 1);
    assertThat(calls).noneMatch(CompletableFuture::isDone);
  }
}
