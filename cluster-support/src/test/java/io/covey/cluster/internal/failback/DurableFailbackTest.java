package io.covey.cluster.internal.failback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.FakeRegistry;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Logs;
import io.covey.cluster.fixture.Mode;
import io.covey.cluster.internal.context.ReferenceCounters;
import io.covey.cluster.internal.failback.StoredCall.State;
import io.covey.internal.call.Arguments;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DurableFailbackTest {
  private final Logs logs = new Logs();
  private final List<Fleet.Reference> references = new ArrayList<>();
  private Fleet fleet = new Fleet();
  @TempDir Path root;
  private Path folder;

  @BeforeEach
  void chooseFolder() {
    folder = root.resolve("store");
  }

  @AfterEach
  void stop() {
    references.forEach(reference -> reference.owner.close());
    logs.close();
  }

  private Fleet.Reference durable(String... parameters) {
    return durable(List.of(fleet.registry), parameters);
  }

  private Fleet.Reference durable(List<Registry> registries, String... parameters) {
    String own = "check=false&failback.store=" + folder;
    references.add(fleet.reference(registries, own, String.join("&", parameters)));
    return references.get(references.size() - 1);
  }

  private void restart() {
    references.forEach(reference -> reference.owner.close());
    fleet = new Fleet();
  }

  /** Goes on with the files as they are now, before anything is closed. */
  private void crash() throws IOException {
    Path copy = Files.createTempDirectory(root, "crashed");
    for (String name : List.of("format", "calls.log")) {
      Files.copy(folder.resolve(name), copy.resolve(name));
    }
    folder = copy;
    restart();
  }

  private List<StoredCall> stored() throws IOException {
    restart();
    try (var store = FailbackStore.open(folder)) {
      return store.list();
    }
  }

  private void assertOneDeadLetter(String... reason) throws IOException {
    List<StoredCall> calls = stored();
    assertThat(calls).hasSize(1);
    assertThat(calls.get(0).progress().state()).isEqualTo(State.DEAD);
    assertThat(calls.get(0).progress().reason()).contains(reason);
  }

  private static List<String> ids(FakeProvider... providers) {
    return Stream.of(providers)
        .flatMap(provider -> provider.received().stream())
        .map(call -> call.getAttachment(DurableCall.ID))
        .toList();
  }

  @BothWays
  void aCrashLosesNeitherTheCallNorItsIdAttachmentsAndTag(Mode mode) throws IOException {
    FakeProvider broken = fleet.provider("dubbo.tag=gray").breaks();
    Invocation call = fleet.get().withAttachment("dubbo.tag", "gray").withAttachment("user", "ann");
    assertThat(durable("cluster=failback").call(mode, call).getValue()).isNull();
    crash();
    FakeProvider untagged = fleet.provider();
    FakeProvider gray = fleet.provider("dubbo.tag=gray");
    durable("cluster=failback");
    fleet.clock.advance(60_000);
    assertThat(untagged.calls()).isZero();
    assertThat(gray.receivedArguments()).containsExactly("a");
    assertThat(gray.received().get(0).getAttachment("user")).isEqualTo("ann");
    assertThat(ids(gray)).doesNotContainNull().isEqualTo(ids(broken));
    assertThat(fleet.clock.pendingTimers()).isZero();
    assertThat(stored()).isEmpty();
  }

  @BothWays
  void aCallThatNoReferenceTakesUpIsReportedOnceAndKept(Mode mode) throws IOException {
    durable("cluster=failback&group=old").call(mode, fleet.get());
    durable("cluster=failback&group=late").call(mode, fleet.get());
    restart();
    durable("cluster=failback&group=new");
    fleet.clock.advance(10_000);
    durable("cluster=failback&group=late");
    assertThat(logs.warnings()).isEmpty();
    fleet.clock.advance(20_000);
    assertThat(logs.warnings()).singleElement().asString().contains("1 unsent", "old/");
    assertThat(stored()).hasSize(2);
    assertThat(logs.warnings()).hasSize(1);
  }

  @BothWays
  void eachCallHasItsOwnIdAndASuccessIsNotStored(Mode mode) throws IOException {
    FakeProvider provider = fleet.provider();
    Fleet.Reference reference = durable("cluster=failback");
    Invocation nested = fleet.get().withAttachment(DurableCall.ID, "outer");
    assertThat(reference.call(mode, nested).getValue()).isEqualTo("P1");
    reference.call(mode, nested);
    assertThat(ids(provider)).hasSize(2).doesNotHaveDuplicates().doesNotContain("outer");
    assertThat(stored()).isEmpty();
  }

  @BothWays
  void closingKeepsACallUntilTheProviderThatChoseFailbackIsBack(Mode mode) {
    fleet.provider("cluster=failback").breaks();
    durable().get(mode);
    restart();
    durable();
    fleet.clock.advance(3_600_000);
    FakeProvider back = fleet.provider("cluster=failback");
    fleet.clock.advance(60_000);
    assertThat(back.calls()).isEqualTo(1);
    assertThat(logs.warnings()).isEmpty();
  }

  @Test
  void anAttemptThatFailsAfterClosingIsStillStored() throws IOException {
    fleet.provider().takes(5000);
    Fleet.Reference reference = durable("cluster=failback");
    CompletableFuture<Result> call = reference.invoker.invokeAsync(fleet.get());
    reference.owner.close();
    fleet.clock.advance(1000);
    assertThat(call).isCompleted();
    assertThat(fleet.clock.pendingTimers()).isZero();
    assertThat(stored()).extracting(left -> left.progress().state()).containsExactly(State.WAITING);
  }

  @BothWays
  void retriesAreCountedAcrossACrashAndEndInADeadLetterThatCanBeRequeued(Mode mode)
      throws IOException {
    FakeProvider before = fleet.provider().breaks();
    durable("cluster=failback").get(mode);
    fleet.clock.advance(6000);
    crash();
    FakeProvider after = fleet.provider().breaks();
    durable("cluster=failback");
    fleet.clock.advance(60_000);
    assertThat(ids(before, after)).hasSize(4).containsOnly(ids(before).get(0));
    assertThat(logs.warnings()).singleElement().asString().contains("dead letter 1");
    assertOneDeadLetter("retries=3", "P1 failed");

    try (var store = FailbackStore.open(folder)) {
      store.requeue(ids(before).get(0));
    }
    FakeProvider mended = fleet.provider();
    durable();
    fleet.clock.advance(60_000);
    assertThat(ids(mended)).containsExactly(ids(before).get(0));
  }

  @BothWays
  void aCallThatMayHaveRunIsADeadLetterIfNotIdempotent(Mode mode) throws IOException {
    fleet.provider().breaks();
    durable("cluster=failback", "idempotent=false").get(mode);
    assertOneDeadLetter("it may have run");
  }

  @BothWays
  void aCrashInMidRetryRepeatsOnlyWhatIsIdempotent(Mode mode) throws IOException {
    FakeProvider first = fleet.provider("put.idempotent=false").refuses();
    Fleet.Reference reference = durable("cluster=failback");
    reference.call(mode, fleet.invocation("put", "once"));
    reference.call(mode, fleet.invocation("get", "again"));
    first.answers("ok").takes(900);
    fleet.clock.advance(5100);
    assertThat(first.pending()).isEqualTo(2);
    Fleet crashed = fleet;
    crash();
    crashed.clock.advance(1000);
    FakeProvider second = fleet.provider();
    durable();
    fleet.clock.advance(60_000);
    assertThat(second.executed()).containsExactly("again");
    assertOneDeadLetter("not idempotent");
  }

  @BothWays
  void aCallThatIsStoredFirstSurvivesACrashInItsFirstAttempt(Mode mode) throws IOException {
    FakeProvider first = fleet.provider("put.idempotent=false").takes(900);
    Fleet.Reference reference = durable("cluster=failback", "failback.store.first=true");
    assertThat(reference.call(mode, fleet.invocation("get", "done")).getValue()).isEqualTo("P1");
    reference.invoker.invokeAsync(fleet.invocation("put", "once"));
    reference.invoker.invokeAsync(fleet.invocation("get", "again"));
    assertThat(first.pending()).isEqualTo(2);
    Fleet crashed = fleet;
    crash();
    crashed.clock.advance(1000);

    FakeProvider second = fleet.provider();
    durable();
    fleet.clock.advance(60_000);
    assertThat(second.executed()).containsExactly("again");
    assertThat(ids(first)).containsAll(ids(second));
    assertOneDeadLetter("not idempotent");
  }

  @BothWays
  void aCallThatCannotBeStoredFirstIsStillMade(Mode mode) {
    fleet.provider();
    Fleet.Reference reference =
        durable("cluster=failback", "failback.store.first=true", "failback.store.bytes=1");
    assertThat(reference.call(mode, fleet.get()).getValue()).isEqualTo("P1");
    assertThat(logs.warnings())
        .singleElement()
        .asString()
        .contains("without a record", "failback.store.bytes=1");
  }

  @BothWays
  void aRefusedRetryThatIsNotIdempotentSurvivesACrash(Mode mode) throws IOException {
    fleet.provider().refuses();
    durable("cluster=failback", "idempotent=false").get(mode);
    fleet.clock.advance(6000);
    crash();
    FakeProvider second = fleet.provider();
    durable("idempotent=false");
    fleet.clock.advance(60_000);
    assertThat(second.executed()).containsExactly("a");
  }

  @BothWays
  void aCallOfAMethodThatIsGoneIsADeadLetter(Mode mode) throws IOException {
    var gone = ServiceDescriptor.of(Consumer.class).methods().get(0);
    var arguments = new Arguments(gone, new Object[] {"x"});
    durable("cluster=failback")
        .call(mode, new Invocation(fleet.get().scope(), arguments, Map.of()));
    restart();
    durable();
    assertOneDeadLetter("no longer decodes", "has no method accept");
  }

  @BothWays
  void aFullStoreDropsVisiblyAndTakesCallsAgainOnceThereIsRoom(Mode mode) throws IOException {
    FakeProvider provider = fleet.provider().refuses();
    Fleet.Reference reference =
        durable("cluster=failback", "failback.store.calls=2", "failback.store.bytes=2000");
    for (String key : List.of("x".repeat(2000), "1", "2", "3")) {
      reference.call(mode, fleet.invocation("get", key));
    }
    assertThat(logs.warnings()).hasSize(2);
    assertThat(logs.warnings().get(0)).contains("drop 1", "failback.store.bytes=2000");
    assertThat(logs.warnings().get(1)).contains("drop 2", "failback.store.calls=2");
    provider.answers("ok");
    fleet.clock.advance(60_000);
    assertThat(provider.executed()).containsExactly("1", "2");
    provider.refuses();
    reference.get(mode);
    assertThat(stored()).hasSize(1);
  }

  @BothWays
  void whatOverflowsTheQueueIsADeadLetter(Mode mode) throws IOException {
    Fleet.Reference reference = durable("cluster=failback", "failbacktasks=1");
    reference.get(mode);
    reference.get(mode);
    assertThat(stored())
        .extracting(call -> call.progress().state())
        .containsExactlyInAnyOrder(State.WAITING, State.DEAD);
  }

  @Test
  void theCallerWaitsForTheDiskButNotForLong() throws IOException {
    var stalled = new ArrayDeque<Runnable>();
    var stallNext = new AtomicBoolean();
    fleet =
        new Fleet(
            1,
            task -> {
              if (stallNext.getAndSet(false)) {
                stalled.add(task);
              } else {
                task.run();
              }
            },
            getClass().getClassLoader());
    Fleet.Reference reference = durable("cluster=failback");
    stallNext.set(true);
    CompletableFuture<Result> call = reference.invoker.invokeAsync(fleet.get());
    fleet.clock.advance(4999);
    assertThat(call).isNotDone();
    fleet.clock.advance(1);
    assertThat(call).isCompleted();
    assertThat(logs.warnings()).singleElement().asString().contains("drop 1", "did not answer");
    stalled.remove().run();
    assertThat(stored()).isEmpty();
  }

  @BothWays
  void referencesShareAFolderAndEachCallIsSentOnceToItsOwnGroup(Mode mode) {
    durable("cluster=failback", "group=a").call(mode, fleet.invocation("get", "for a"));
    durable("cluster=failback", "group=b").call(mode, fleet.invocation("get", "for b"));
    restart();
    FakeProvider a = fleet.provider("group=a");
    FakeProvider b = fleet.provider("group=b");
    durable("group=a");
    durable("group=a");
    durable("group=b");
    fleet.clock.advance(60_000);
    assertThat(a.executed()).containsExactly("for a");
    assertThat(b.executed()).containsExactly("for b");
  }

  @BothWays
  void aWildcardResumesCallsOfGroupsThatComeLaterAndOfNoGroup(Mode mode) {
    Fleet.Reference reference = durable("cluster=failback", "group=*");
    reference.call(mode, fleet.invocation("get", "for any"));
    fleet.provider("group=a").breaks();
    reference.call(mode, fleet.invocation("get", "for a"));
    restart();
    FakeProvider b = fleet.provider("group=b");
    durable("group=*");
    fleet.clock.advance(60_000);
    FakeProvider a = fleet.provider("group=a");
    fleet.clock.advance(60_000);
    assertThat(b.executed()).containsExactly("for any");
    assertThat(a.executed()).containsExactly("for a");
  }

  @BothWays
  void aCallGoesBackToItsOwnRegistry(Mode mode) {
    FakeRegistry far = fleet.newRegistry("memory://far:2181");
    fleet.provider(far).breaks();
    durable(List.of(fleet.registry, far), "cluster=failback").get(mode);
    restart();
    far = fleet.newRegistry("memory://far:2181");
    fleet.provider();
    fleet.provider(far);
    durable(List.of(fleet.registry, far));
    fleet.clock.advance(60_000);
    assertThat(fleet.calls).containsExactly("P2");
  }

  @BothWays
  void neitherAProviderNorARuleChoosesAFolder(Mode mode) {
    FakeProvider provider = fleet.provider("cluster=failback", "failback.store=" + folder).breaks();
    fleet.registry.rule(
        "web.configurators",
        "scope: application\nkey: web\nconfigs:\n- side: consumer\n  parameters: "
            + "{retries: 1, failback.store: '%s'}".formatted(folder));
    fleet.reference().get(mode);
    fleet.clock.advance(60_000);
    assertThat(provider.calls()).isEqualTo(2);
    assertThat(folder).doesNotExist();
  }

  @Test
  void aQueueCountsWhatWaitsIsDeadAndIsLost() {
    Fleet.Reference reference = durable("cluster=failback", "failback.store.calls=2");
    ReferenceCounters counters = reference.owner.counters();
    Supplier<List<Long>> waitingLostAndDead =
        () ->
            List.of(
                counters.failbackWaiting.get(),
                counters.failbackDrops.sum(),
                counters.failbackDeadLetters.sum());
    for (int i = 0; i < 3; i++) {
      reference.invoker.invokeAsync(fleet.get());
    }
    assertThat(waitingLostAndDead.get()).containsExactly(2L, 1L, 0L);
    fleet.clock.advance(60_000);
    assertThat(waitingLostAndDead.get()).containsExactly(0L, 1L, 2L);
  }

  @Test
  void badSettingsAndAHeldFolderFailStartUp() {
    assertThatThrownBy(() -> durable("failback.store.calls=0"))
        .hasMessageContaining("failback.store.calls is \"0\"");
    assertThatThrownBy(() -> durable("get.failback.store=x")).hasMessageContaining("on a method");
    durable();
    fleet = new Fleet();
    assertThatThrownBy(this::durable)
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll(folder.toString(), "another Covey");
  }

  @Test
  void theControlThreadLeavesTheDiskToAnotherWhenAGroupAppears() {
    fleet.provider("group=a").breaks();
    durable("cluster=failback", "group=*").get(Mode.ASYNC);
    restart();
    var otherThread = new AtomicReference<Executor>(Runnable::run);
    fleet = new Fleet(1, task -> otherThread.get().execute(task), getClass().getClassLoader());
    AtomicLong resumed = durable("group=*").owner.counters().failbackWaiting;
    var handedOver = new ArrayList<Runnable>();

    otherThread.set(handedOver::add);
    fleet.provider("group=a");
    otherThread.set(Runnable::run);
    assertThat(resumed).hasValue(0);

    handedOver.forEach(Runnable::run);
    assertThat(resumed).hasValue(1);
  }
}
