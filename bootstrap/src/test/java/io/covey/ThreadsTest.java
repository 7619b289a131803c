package io.covey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ThreadsTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  /** Goes by the stack and not the name, so that renaming a thread cannot blind the test. */
  private static String kindOfThread() {
    boolean io =
        Arrays.stream(new Throwable().getStackTrace())
            .map(StackTraceElement::getClassName)
            .anyMatch(
                type ->
                    type.matches(
                        "(io\\.netty\\..*(EventLoop|EventExecutor|Timer)|org\\.apache\\.zookeeper).*"));
    return io ? "I/O thread " + Thread.currentThread().getName() : "worker";
  }

  /** Polls, as a thread that waits on a future may run the future's continuations itself. */
  private static <T> T outcomeOf(CompletableFuture<T> future) {
    Fleet.await().until(future::isDone);
    return future.join();
  }

  @ParameterizedTest
  @EnumSource
  void aServiceRunsOffTheIoThreads(Style style) throws Exception {
    fleet.provider(name -> kindOfThread());

    assertThat(style.greet(fleet.reference().get(), "Ann")).isEqualTo("worker");
  }

  @Test
  void continuationsRunOffTheIoThreadsHoweverTheCallEnds() throws Exception {
    try (var answering = new Gate();
        var silent = new Gate()) {
      Link link =
          fleet.mortalProvider(name -> (name.equals("answer") ? answering : silent).pass(name));
      Greeter patient = fleet.reference().retries(0).get();
      Greeter hasty = fleet.reference().retries(0).timeout(Duration.ofMillis(300)).get();
      var answered = patient.greetLater("answer").handle((value, failure) -> kindOfThread());
      var cut = patient.greetLater("cut").handle((value, failure) -> kindOfThread());
      var timedOut = hasty.greetLater("wait").handle((value, failure) -> kindOfThread());

      answering.open();
      assertThat(outcomeOf(answered)).isEqualTo("worker");
      assertThat(outcomeOf(timedOut)).isEqualTo("worker");
      link.close();
      assertThat(outcomeOf(cut)).isEqualTo("worker");
    }
  }

  @Test
  void continuationsMayMakeBlockingCalls() throws Exception {
    try (var gate = new Gate()) {
      fleet.provider(name -> gate.pass(name + '!'));
      Greeter greeter = fleet.reference().get();
      List<CompletableFuture<String>> calls =
          Stream.generate(() -> greeter.greetLater("Ann").thenApply(greeter::greet))
              .limit(32)
              .toList();

      gate.open();

      assertThat(calls).map(ThreadsTest::outcomeOf).containsOnly("Ann!!");
    }
  }

  @Test
  void closingLeavesNoThread() throws Exception {
    String registry = fleet.zooKeeper();

    assertLeavesNoThread(
        () -> {
          try (Covey covey = fleet.start("shop", RegistryConfig.of(registry))) {
            covey.service(Greeter.class, Greeter.of(name -> name)).export();
            Greeter greeter = Fleet.reference(covey).get();
            assertThat(Style.values()).allMatch(style -> style.greet(greeter, "Ann").equals("Ann"));
          }
        });
  }

  @Test
  void aFailedStartLeavesNoThread() throws Exception {
    var unreachable = Fleet.builder("shop").registry(fleet.deadAddress() + "?timeout=200");

    assertLeavesNoThread(
        () -> assertThatThrownBy(unreachable::build).isInstanceOf(ConfigurationException.class));
  }

  /**
   * Threads inherit the group of the thread that starts them, which tells them from the server's.
   */
  private static void assertLeavesNoThread(Runnable work) {
    var group = new ThreadGroup("watched");
    assertThat(CompletableFuture.runAsync(work, task -> new Thread(group, task).start()))
        .succeedsWithin(Fleet.PATIENCE);
    Fleet.await()
        .untilAsserted(
            () ->
                assertThat(Thread.getAllStackTraces().keySet())
                    .filteredOn(
                        thread ->
                            group.parentOf(thread.getThreadGroup())
                                || thread.getName().startsWith("covey"))
                    .map(Thread::getName)
                    // The JDK's own, which the whole JVM shares.
                    .filteredOn(
                        name -> !name.matches("CompletableFutureDelayScheduler|ForkJoinPool.*"))
                    .isEmpty());
  }

  @ParameterizedTest
  @EnumSource
  void closingOnAnInterruptedThreadDrainsAndKeepsTheFlag(Style style) {
    try (var gate = new Gate()) {
      Covey provider = fleet.own(Fleet.builder("shop").build());
      URL url = provider.service(Greeter.class, Greeter.of(gate::pass)).export().urls().get(0);
      CompletableFuture<String> running =
          style.start(fleet.direct(Greeter.class, url).retries(0).get(), "Ann");
      gate.awaitCall();
      var closing =
          new FutureTask<>(
              () -> {
                Thread.currentThread().interrupt();
                provider.close();
                return Thread.interrupted();
              });
      var closer = new Thread(closing);
      closer.start();
      Fleet.await()
          .until(
              () ->
                  !closer.isAlive()
                      || Stream.of(closer.getStackTrace())
                          .anyMatch(frame -> frame.getMethodName().equals("drain")));

      gate.open();

      assertThat(running).succeedsWithin(Fleet.PATIENCE).isEqualTo("Ann");
      assertThat(closing).succeedsWithin(Fleet.PATIENCE).isEqualTo(true);
    }
  }

  @Test
  void theJvmIsKeptAliveOnlyWhileAServiceIsExported() {
    Covey covey = fleet.own(Fleet.builder("shop").build());
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    ExportedService first = covey.service(Greeter.class, Greeter.of(name -> name)).export();
    ExportedService second = covey.service(Runnable.class, () -> {}).export();
    Thread keeper =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().equals("covey-serving") && !before.contains(thread))
            .findAny()
            .orElseThrow();

    first.close();
    assertThat(keeper.isAlive() && !keeper.isDaemon()).isTrue();

    second.close();
    Fleet.await().until(() -> !keeper.isAlive());
  }
}
