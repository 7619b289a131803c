package io.covey.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.internal.call.Futures;
import io.covey.rpc.RpcException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/**
 * Random faults against the whole consumer pipeline on the fake clock. Each seed is one schedule,
 * and a failure names it. {@code -Dsimulation.schedules} runs more.
 */
class SimulationTest {
  private static final int SCHEDULES = Integer.getInteger("simulation.schedules", 3000);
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

  @Test
  void everyScheduleKeepsThePromises() {
    var logger = (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("io.covey");
    ch.qos.logback.classic.Level level = logger.getLevel();
    logger.setLevel(ch.qos.logback.classic.Level.ERROR);
    try {
      int spentBudgets = 0;
      for (int seed = 0; seed < SCHEDULES; seed++) {
        try {
          spentBudgets += new Schedule(seed).run() ? 1 : 0;
        } catch (AssertionError | RuntimeException e) {
          throw new AssertionError("Schedule " + seed + ": " + e.getMessage(), e);
        }
      }
      assertThat(spentBudgets)
          .as("schedules that were hard enough to spend the budget")
          .isGreaterThan(SCHEDULES / 50);
    } finally {
      logger.setLevel(level);
    }
  }

  private static final class Schedule {
    private static final int CALLS = 120;

    private final Random random;
    private final Fleet fleet;
    private final String strategy;
    private final boolean idempotent;
    private final int retries;
    private final int budgetPerSecond;
    private final int deadline;
    private final List<FakeProvider> all = new ArrayList<>();
    private final Set<FakeProvider> listed = new LinkedHashSet<>();
    private final int[] completions = new int[CALLS];
    private final Set<String> saidNotToHaveRun = new HashSet<>();
    private long slowestMillis;
    private boolean budgetSpent;

    Schedule(int seed) {
      // Neighbouring seeds of Random begin alike.
      random = new Random(new SplittableRandom(seed).nextLong());
      fleet = new Fleet(random.nextLong());
      strategy = pick(STRATEGIES);
      idempotent = random.nextBoolean();
      retries = random.nextInt(4);
      budgetPerSecond = random.nextInt(2);
      deadline = random.nextInt(3) == 0 ? 20 + random.nextInt(200) : 0;
    }

    private <E> E pick(List<E> choices) {
      return choices.get(random.nextInt(choices.size()));
    }

    /** Returns whether the retry budget ran out. It all fits into one window of that budget. */
    boolean run() {
      for (int i = random.nextInt(5); i >= 0; i--) {
        join();
      }
      Fleet.Reference reference =
          fleet.reference(
              "cluster=" + strategy,
              "loadbalance=" + pick(BALANCERS),
              "idempotent=" + idempotent,
              "retries=" + retries,
              "retry.budget.min=" + budgetPerSecond,
              "retry.backoff=" + pick(List.of(0, 0, 20)),
              "deadline=" + deadline,
              "actives=" + pick(List.of(0, 0, 3)),
              "sticky=" + (random.nextInt(5) == 0),
              "empty.protection=" + pick(List.of(0, 2000)),
              "timeout=100&eject.time=300&failback.period=200&failbacktasks=20");
      int closeAt = random.nextInt(4) == 0 ? random.nextInt(CALLS) : -1;
      for (int id = 0; id < CALLS; id++) {
        if (random.nextInt(6) == 0) {
          fault();
        }
        if (id == closeAt) {
          reference.owner.close();
        }
        call(reference, id);
        fleet.clock.advance(random.nextInt(50));
      }
      fleet.clock.advance(60_000);
      check();
      reference.owner.close();
      assertThat(all).as("open connections").allMatch(provider -> provider.invokersOpen() == 0);
      assertThat(fleet.registry.watches()).as("watches").isZero();
      return budgetSpent;
    }

    private void call(Fleet.Reference reference, int id) {
      long start = fleet.clock.elapsedMillis();
      Futures.invoke(reference.invoker, fleet.invocation("get", String.valueOf(id)))
          .whenComplete(
              (result, thrown) -> {
                completions[id]++;
                slowestMillis = Math.max(slowestMillis, fleet.clock.elapsedMillis() - start);
                if (thrown != null) {
                  RpcException failure = RpcException.from(thrown);
                  budgetSpent |= failure.getMessage().contains("budget is spent");
                  if (failure.getKind().didNotRun()) {
                    saidNotToHaveRun.add(String.valueOf(id));
                  }
                }
              });
    }

    private void join() {
      FakeProvider provider = fleet.provider("weight=" + pick(List.of(0, 10, 100, 100)));
      all.add(provider.takes(random.nextInt(20)));
      listed.add(provider);
    }

    private void fault() {
      FakeProvider provider = pick(all);
      switch (random.nextInt(12)) {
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
          if (listed.remove(provider)) {
            fleet.unregister(provider);
          }
        }
        case 10 -> {
          if (listed.contains(provider)) {
            fleet.reregister(provider, "revision", String.valueOf(random.nextLong()));
          }
        }
        default ->
            fleet.registry.rule(
                "web.condition-router",
                pick(
                    List.of(
                        "",
                        "conditions: [broken &&]",
                        "{force: true, conditions: ['=> host != *.1']}")));
      }
    }

    private void check() {
      assertThat(completions).as("completions of each call").containsOnly(1);
      assertThat(fleet.clock.pendingTimers()).as("timers").isZero();
      assertThat(all).as("pending attempts").allMatch(provider -> provider.pending() == 0);
      if (deadline > 0) {
        assertThat(slowestMillis).as("the slowest call").isLessThanOrEqualTo(deadline);
      }

      List<String> runs = all.stream().flatMap(provider -> provider.executed().stream()).toList();
      assertThat(runs)
          .as("calls whose failure said that they did not run")
          .noneMatch(saidNotToHaveRun::contains);
      if (strategy.equals("broadcast")) {
        all.forEach(provider -> assertThat(provider.executed()).doesNotHaveDuplicates());
      } else if (!idempotent) {
        assertThat(runs).as("runs of calls that are not idempotent").doesNotHaveDuplicates();
      }

      List<String> sent = all.stream().flatMap(p -> p.receivedArguments().stream()).toList();
      int extra = sent.size() - new HashSet<>(sent).size();
      int budget = Math.min(CALLS / 5 + 10 * budgetPerSecond, CALLS * retries);
      switch (strategy) {
        case "failover" -> assertThat(extra).as("retries").isLessThanOrEqualTo(budget);
        case "hedging" ->
            assertThat(extra).as("retries and hedges").isLessThanOrEqualTo(budget + CALLS / 10);
        case "failback" -> assertThat(extra).as("retries").isLessThanOrEqualTo(CALLS * retries);
        case "forking" -> assertThat(extra).as("forks").isLessThanOrEqualTo(CALLS);
        case "broadcast" -> assertThat(extra).as("copies").isLessThan(CALLS * all.size());
        default -> {
          assertThat(extra)
              .as("moves from overloaded providers")
              .isLessThanOrEqualTo(CALLS / 5 + 10 * budgetPerSecond);
          assertThat(runs).as("runs").doesNotHaveDuplicates();
        }
      }
    }
  }
}
