package io.covey.internal.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

final class WaitingCallerTest {
  private final List<Runnable> fellBack = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Result> call = new CompletableFuture<>();
  private final ExecutorService network = Executors.newSingleThreadExecutor();
  private WaitingCaller caller;

  @BeforeEach
  void lendThisThread() {
    caller = new WaitingCaller(fellBack::add);
  }

  @AfterEach
  void stopNetwork() {
    network.shutdownNow();
  }

  @Test
  void parkedCallerRunsItsCallsTasks() {
    onceParked(() -> caller.execute(() -> call.complete(Result.of(Thread.currentThread()))));

    assertThat(caller.await(call).getValue()).isSameAs(Thread.currentThread());
    assertThat(fellBack).isEmpty();
  }

  @Test
  void completionElsewhereWakesTheCaller() {
    onceParked(() -> call.complete(Result.of("done")));

    assertThat(caller.await(call).getValue()).isEqualTo("done");
  }

  @Test
  void tasksBeforeWhileBusyAndAfterwardsAreAlsoOfferedToTheFallbackAndRunOnce() {
    var runs = new AtomicInteger();
    Runnable task = runs::incrementAndGet;
    caller.execute(task);
    onceParked(
        () ->
            caller.execute(
                () -> {
                  caller.execute(task);
                  call.complete(Result.empty());
                }));

    caller.await(call);
    caller.execute(task);

    assertThat(runs).as("run by the caller while it waited").hasPositiveValue();
    fellBack.forEach(Runnable::run);
    assertThat(runs).hasValue(3);
  }

  @Test
  void failureIsThrownAsItIsOrAsTheCause() {
    var timeout = new RpcException(RpcException.TIMEOUT_EXCEPTION, "late");
    call.cancel(false);

    assertThatThrownBy(() -> caller.await(CompletableFuture.failedFuture(timeout)))
        .isSameAs(timeout);
    assertThatThrownBy(() -> caller.await(call))
        .isInstanceOf(RpcException.class)
        .hasCauseInstanceOf(CancellationException.class);
  }

  @Test
  void interruptEndsTheCallAndStaysSet() {
    onceParked(Thread.currentThread()::interrupt);

    assertThatThrownBy(() -> caller.await(call))
        .isInstanceOf(RpcException.class)
        .hasCauseInstanceOf(InterruptedException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(call).isCompletedExceptionally();
  }

  @Test
  void taskThatRacesTheCallerRunsExactlyOnce() {
    var runs = new AtomicInteger();
    for (int i = 0; i < 2_000; i++) {
      var racing = new WaitingCaller(Runnable::run);
      var reply = new CompletableFuture<Result>();
      network.execute(
          () -> racing.execute(() -> reply.complete(Result.of(runs.incrementAndGet()))));

      assertThat(racing.await(reply).getValue()).isEqualTo(i + 1);
    }
  }

  private void onceParked(Runnable step) {
    Thread waiting = Thread.currentThread();
    network.execute(
        () -> {
          Awaitility.await()
              .pollInterval(Duration.ofMillis(1))
              .atMost(Duration.ofMinutes(1))
              .until(() -> LockSupport.getBlocker(waiting) == caller);
          step.run();
        });
  }
}
