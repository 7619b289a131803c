package io.covey.internal.concurrent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class WorkerPoolTest {
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private final WorkerPool pool =
      new WorkerPool(
          4,
          task -> {
            var thread = new Thread(task);
            thread.setUncaughtExceptionHandler((t, expected) -> {});
            threads.add(thread);
            return thread;
          });

  @AfterEach
  void closingEndsEveryThread() {
    pool.close();
    await().until(() -> threads.stream().noneMatch(Thread::isAlive));
  }

  @Test
  void tasksThatBlockGetAThreadEachUpToTheBoundAndTheRestWait() {
    var started = new AtomicInteger();
    var gate = new Semaphore(0);
    for (int i = 0; i < 6; i++) {
      pool.execute(
          () -> {
            started.incrementAndGet();
            gate.acquireUninterruptibly();
          });
    }

    await().until(() -> started.get() == 4);
    gate.release(6);
    await().until(() -> started.get() == 6);
    assertThat(threads).hasSize(4);
  }

  @Test
  void noTaskIsLeftBehindWhenCallersAndWorkersRace() {
    var ran = new AtomicInteger();
    Runnable caller =
        () -> {
          for (int i = 0; i < 5000; i++) {
            CompletableFuture.runAsync(ran::incrementAndGet, pool).join();
          }
        };

    Stream.generate(() -> CompletableFuture.runAsync(caller, task -> new Thread(task).start()))
        .limit(6)
        .toList()
        .forEach(CompletableFuture::join);

    assertThat(ran).hasValue(30_000);
  }

  @Test
  void aTaskThatThrowsOrComesAfterClosingStrandsNothing() {
    for (int i = 0; i < 8; i++) {
      pool.execute(
          () -> {
            throw new IllegalStateException();
          });
    }
    pool.close();

    assertThat(CompletableFuture.supplyAsync(() -> "ran", pool).join()).isEqualTo("ran");
  }
}
