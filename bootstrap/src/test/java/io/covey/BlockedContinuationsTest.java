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
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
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
    Fleet.await().until(() -> blocked.get() >= LIMIT);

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

    var waiting = new ArrayList<>(calls(greeter, 15, large, gate::pass));
    awaitRepliesRead();
    var underWay =
        Stream.generate(() -> greeter.greetLater("hold").thenApply(gate::pass)).limit(85).toList();
    Fleet.await().until(() -> unanswered.size() == 85);
    answerAll(large);
    awaitRepliesRead();
    waiting.addAll(underWay);

    assertThatThrownBy(greeter.greetLater("Ann")::join)
        .cause()
        .hasMessageContainingAll("was not sent", "continuations of earlier calls")
        .extracting(failure -> ((RpcException) failure).getKind())
        .isEqualTo(FailureKind.NOT_SENT);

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
    Fleet.await().until(() -> unanswered.size() >= 200);

    assertThat(other.greetLater("Ann")).succeedsWithin(Fleet.PATIENCE).isEqualTo("Ann");
    assertThat(calls).noneMatch(CompletableFuture::isDone);
  }

  @Test
  void joinsThatCoveyCannotSeeEndToo() {
    Greeter greeter = reference().get();
    List<CompletableFuture<String>> earlier = new CopyOnWriteArrayList<>();
    var calls =
        calls(
            greeter,
            LIMIT + 200,
            "Ann",
            name -> {
              blocked.incrementAndGet();
              gate.pass(name);
              CompletableFuture.allOf(earlier.get(0)).join();
              return name;
            });
    Fleet.await().until(() -> blocked.get() >= LIMIT);
    earlier.addAll(calls(greeter, 1, "Bob", String::trim));

    gate.open();

    awaitAll(calls);
    assertThat(calls).map(CompletableFuture::join).containsOnly("Ann");
  }

  @Test
  void callsInProcessThatWaitForEachOtherAllEnd() {
    var self = new AtomicReference<Greeter>();
    consumer
        .service(
            Greeter.class,
            Greeter.of(
                name -> name.isEmpty() ? "inner" : self.get().greetLater(gate.pass("")).join()))
        .parameter("scope", "local")
        .export();
    self.set(consumer.reference(Greeter.class).parameter("async", "true").get());
    var calls = Stream.generate(() -> self.get().greetLater("outer")).limit(250).toList();

    gate.open();

    awaitAll(calls);
    assertThat(calls).map(CompletableFuture::join).containsOnly("inner");
  }
}
