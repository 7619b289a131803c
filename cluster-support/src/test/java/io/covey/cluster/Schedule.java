package io.covey.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.FakeRegistry;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.cluster.fixture.Script;
import io.covey.cluster.fixture.Unprintable;
import io.covey.cluster.internal.provider.Trials;
import io.covey.internal.call.CallerFuture;
import io.covey.internal.call.Futures;
import io.covey.registry.Registry;
import io.covey.rpc.Invocation;
import io.covey.rpc.RpcContext;
import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** One seeded run of calls and faults, and what must hold after it. */
final class Schedule {
  static final String CALLER = "caller";

  private static final int CALLS = 120;
  private static final List<String> STRATEGIES =
      List.of(
          "failover",
          "hedging",
          "failfast",
          "failsafe",
          "failback",
          "forking",
          "available",
          "broadcast");
  private static final List<String> BALANCERS =
      List.of(
          "random", "roundrobin", "leastactive", "shortestresponse", "consistenthash", "adaptive");

  private final Random random;
  private final boolean withUserCode;
  private final Fleet fleet;
  private final String strategy;
  private final boolean idempotent;
  private final int retries;
  private final int budgetPerSecond;
  private final int deadline;
  private final List<String> settings = new ArrayList<>();
  private final List<FakeRegistry> registries = new ArrayList<>();
  private final List<FakeProvider> all = new ArrayList<>();
  private final Map<FakeProvider, FakeRegistry> listed = new HashMap<>();
  private final List<AtomicInteger> completions = new ArrayList<>();
  private final Set<String> saidNotToHaveRun = ConcurrentHashMap.newKeySet();
  private final Thread driver = Thread.currentThread();
  private boolean mayBlock;
  private long slowestMillis;
  private boolean budgetSpent;

  /** With user code, it also draws extensions, mocks, a second registry, cancels and interrupts. */
  Schedule(int seed, boolean withUserCode) {
    // Neighbouring seeds of Random begin alike.
    random = new Random(new SplittableRandom(seed).nextLong());
    this.withUserCode = withUserCode;
    fleet = Fleet.scripted(random.nextLong());
    strategy = pick(STRATEGIES);
    idempotent = random.nextBoolean();
    retries = random.nextInt(4);
    budgetPerSecond = random.nextInt(2);
    deadline = random.nextInt(3) == 0 ? 20 + random.nextInt(200) : 0;
    registries.add(fleet.registry);
    Collections.addAll(
        settings,
        "cluster=" + strategy,
        "loadbalance=" + (withUserCode && random.nextInt(5) == 0 ? "scripted" : pick(BALANCERS)),
        "idempotent=" + idempotent,
        "retries=" + retries,
        "retry.budget.min=" + budgetPerSecond,
        "retry.backoff=" + pick(List.of(0, 0, 20)),
        "deadline=" + deadline,
        "actives=" + pick(List.of(0, 0, 3)),
        "sticky=" + (random.nextInt(5) == 0),
        "empty.protection=" + pick(List.of(0, 2000)),
        "timeout=100&eject.time=300&failback.period=200&failbacktasks=20");
    if (withUserCode) {
      drawUserCode();
    }
  }

  private void drawUserCode() {
    var misbehaviour = new Misbehaviour(random.nextLong());
    fleet.script.filter = misbehaviour::filter;
    fleet.script.choosing = misbehaviour::choosing;
    settings.add(pick(Script.PLACES));
    settings.add(pick(List.of("", "", "router=scripted")));
    settings.add(pick(List.of("", "", "mock=return null", "mock=true", "mock=throw")));
    if (random.nextBoolean()) {
      registries.add(fleet.newRegistry("memory://second:2181"));
    }
    mayBlock = random.nextInt(3) == 0; // Threads make a schedule slow.
  }

  private <E> E pick(List<E> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Returns whether the retry budget ran out. */
  boolean run() {
    for (int i = random.nextInt(5); i >= 0; i--) {
      join();
    }
    Fleet.Reference reference =
        fleet.reference(List.copyOf(registries), String.join("&", settings));
    int closeAt = random.nextInt(4) == 0 ? random.nextInt(CALLS) : -1;
    for (int i = 0; i < CALLS; i++) {
      if (random.nextInt(6) == 0) {
        fault();
      }
      if (i == closeAt) {
        reference.owner.close();
      }
      if (mayBlock && random.nextInt(20) == 0) {
        reference.abandonAfter(random.nextInt(150), Mode.BLOCKING, begin(new AtomicInteger(1)));
      } else {
        call(reference);
      }
      fleet.clock.advance(random.nextInt(50));
    }
    fleet.clock.advance(60_000);
    checkNothingIsLeft(reference);
    checkRuns();
    checkAttachments();
    if (!withUserCode) {
      checkLimits();
    }
    reference.owner.close();
    assertThat(all).as("open connections").allMatch(provider -> provider.invokersOpen() == 0);
    assertThat(registries).as("watches").allMatch(registry -> registry.watches() == 0);
    return budgetSpent;
  }

  /** Its argument is its number, which two calls in three also set in the context. */
  private Invocation begin(AtomicInteger endings) {
    int id = completions.size();
    completions.add(endings);
    if (id % 3 != 0) {
      RpcContext.getClientAttachment().setAttachment(CALLER, String.valueOf(id));
    }
    return fleet.begin("get", String.valueOf(id));
  }

  private void call(Fleet.Reference reference) {
    long start = fleet.clock.elapsedMillis();
    var endings = new AtomicInteger();
    Invocation invocation = begin(endings);
    CompletableFuture<Object> call =
        CallerFuture.of(Futures.invoke(reference.invoker, invocation), invocation.step());
    call.whenComplete(
        (result, thrown) -> {
          endings.incrementAndGet();
          slowestMillis = Math.max(slowestMillis, fleet.clock.elapsedMillis() - start);
          if (thrown instanceof RpcException failure) {
            budgetSpent |= failure.getMessage().contains("budget is spent");
            if (failure.getKind().didNotRun()) {
              saidNotToHaveRun.add((String) invocation.getArguments()[0]);
            }
          }
        });
    if (withUserCode && random.nextInt(6) == 0) {
      fleet.clock.schedule(() -> call.cancel(false), Duration.ofMillis(random.nextInt(150)));
    }
    if (mayBlock && random.nextInt(20) == 0) {
      call.whenComplete((result, thrown) -> blockOnAnotherCall(reference));
    }
  }

  private void blockOnAnotherCall(Fleet.Reference reference) {
    if (driver.equals(Thread.currentThread())) { // Only one thread may move the clock.
      var endings = new AtomicInteger();
      Throwable thrown = catchThrowable(() -> reference.call(Mode.BLOCKING, begin(endings)));
      endings.set(thrown == null || thrown instanceof RpcException ? 1 : 0);
    }
  }

  private void join() {
    FakeRegistry registry = pick(registries);
    FakeProvider provider = fleet.provider(registry, "weight=" + pick(List.of(0, 10, 100, 100)));
    all.add(provider.takes(random.nextInt(20)));
    listed.put(provider, registry);
  }

  private void fault() {
    FakeProvider provider = pick(all);
    switch (random.nextInt(withUserCode ? 14 : 12)) {
      case 0 -> provider.breaks();
      case 1 -> provider.refuses();
      case 2 -> provider.takes(10_000);
      case 3 -> provider.takes(random.nextInt(120));
      case 4 -> provider.down();
      case 5 -> provider.downUnnoticed();
      case 6 -> provider.raises(new IllegalStateException());
      case 7 -> provider.up().answers("ok").takes(1);
      case 8 -> join();
      case 9 -> {
        if (listed.containsKey(provider)) {
          listed.remove(provider).remove(Registry.Category.PROVIDERS, provider.url());
        }
      }
      case 10 -> {
        if (fleet.registry.equals(listed.get(provider))) {
          fleet.reregister(provider, "revision", String.valueOf(random.nextLong()));
        }
      }
      case 11 ->
          pick(registries)
              .rule(
                  "web.condition-router",
                  pick(
                      List.of(
                          "",
                          "conditions: [broken &&]",
                          "{force: true, conditions: ['=> host != *.1']}")));
      case 12 -> provider.lacksTheMethod();
      default -> provider.raises(new Unprintable());
    }
  }

  private void checkNothingIsLeft(Fleet.Reference reference) {
    assertThat(completions).map(AtomicInteger::get).as("completions of each call").containsOnly(1);
    assertThat(fleet.clock.pendingTimers()).as("timers").isZero();
    assertThat(all).as("pending attempts").allMatch(provider -> provider.pending() == 0);
    assertThat(reference.owner.calls().inFlight()).as("calls in flight").isZero();
    assertThat(reference.providers())
        .as("attempts in flight")
        .allMatch(provider -> provider.inFlight() == 0);
    assertThat(reference.owner.counters().failbackWaiting).as("waiting calls").hasValue(0);
    assertThat(reference.providers()).as("providers on trial").noneMatch(Trials::isUndecided);
    assertThat(RpcContext.getContext().getAttachments()).as("the thread's attachments").isEmpty();
  }

  private List<String> runs() {
    return all.stream().flatMap(provider -> provider.executed().stream()).toList();
  }

  private void checkRuns() {
    assertThat(runs())
        .as("calls whose failure said that they did not run")
        .noneMatch(saidNotToHaveRun::contains);
    if (strategy.equals("broadcast")) {
      all.forEach(provider -> assertThat(provider.executed()).doesNotHaveDuplicates());
    } else if (!idempotent || List.of("failfast", "failsafe", "available").contains(strategy)) {
      assertThat(runs()).as("runs of calls that may run once").doesNotHaveDuplicates();
    }
  }

  private void checkAttachments() {
    for (Invocation sent :
        all.stream().flatMap(provider -> provider.received().stream()).toList()) {
      String own = (String) sent.getArguments()[0];
      int id = Integer.parseInt(own);
      assertThat(sent.getAttachment(CALLER)).isEqualTo(id % 3 != 0 ? own : null);
      assertThat(sent.getAttachment(Misbehaviour.ATTACHMENT))
          .isEqualTo(withUserCode && id % 2 == 0 ? own : null);
      assertThat(sent.getAttachment("late")).isNull();
    }
  }

  /** Without callers that block, it all fits into one window of the retry budget. */
  private void checkLimits() {
    if (deadline > 0) {
      assertThat(slowestMillis).as("the slowest call").isLessThanOrEqualTo(deadline);
    }
    List<String> sent = all.stream().flatMap(p -> p.receivedArguments().stream()).toList();
    int extra = sent.size() - new HashSet<>(sent).size();
    // Under every strategy, the budget also pays for moving on from an overloaded provider.
    int budget = CALLS / 5 + 10 * budgetPerSecond;
    int allowed =
        switch (strategy) {
          case "hedging" -> budget + CALLS / 10;
          case "failback" -> budget + CALLS * retries;
          case "forking" -> budget + CALLS;
          case "broadcast" -> CALLS * all.size() - 1;
          default -> budget;
        };
    assertThat(extra).as("attempts beyond the first").isLessThanOrEqualTo(allowed);
    if (retries == 0 && List.of("failover", "failback").contains(strategy)) {
      assertThat(runs()).as("runs without retries").doesNotHaveDuplicates();
    }
  }

  @Override
  public String toString() {
    return String.join("&", settings) + " over " + registries.size() + " registries";
  }
}
