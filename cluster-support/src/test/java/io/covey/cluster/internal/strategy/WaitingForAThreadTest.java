package io.covey.cluster.internal.strategy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.fixture.FakeClock;
import io.covey.cluster.fixture.Fleet;
import io.covey.internal.call.Deadline;
import io.covey.internal.concurrent.ControlQueue;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.extension.Extensions;
import io.covey.internal.layer.BlockingCalls;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Asynchronous calls under a blocking-style strategy, none of whose threads ever comes back. */
class WaitingForAThreadTest {
  private final FakeClock clock = new FakeClock();
  private final Deque<Runnable> threads = new ArrayDeque<>();
  private final Fleet fleet = new Fleet();
  private final List<String> ran = new ArrayList<>();
  private final BlockingCalls calls =
      new BlockingCalls(
          new Environment(
              clock,
              new Random(1),
              Runnable::run,
              threads::add,
              new ControlQueue(Runnable::run),
              new Extensions(getClass().getClassLoader()),
              1),
          "a strategy");

  private CompletableFuture<Result> call(String name, Invocation invocation) {
    return calls.run(
        invocation,
        () -> {
          ran.add(name);
          return CompletableFuture.completedFuture(Result.empty());
        });
  }

  @Test
  void aDeadlineOrACancelEndsTheWaitAndTheCallNeverRuns() {
    IntStream.range(0, 200).forEach(i -> call("early", fleet.get()));
    CompletableFuture<Result> hurried =
        call("hurried", fleet.get().withDeadline(new Deadline(50_000_000, () -> "deadline=50")));
    call("cancelled", fleet.get()).cancel(false);

    clock.advance(50);
    assertThatThrownBy(() -> hurried.getNow(null)).hasMessageContaining("deadline=50");

    while (!threads.isEmpty()) {
      threads.remove().run();
    }
    assertThat(ran).hasSize(200).containsOnly("early");
    assertThat(clock.pendingTimers()).isZero();
  }
}
