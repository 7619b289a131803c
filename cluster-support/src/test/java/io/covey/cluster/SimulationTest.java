package io.covey.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/**
 * Random faults against the whole consumer pipeline on the fake clock. Each seed is one schedule,
 * and a failure names it. {@code -Dsimulation.schedules} runs more.
 */
class SimulationTest {
  private static final int SCHEDULES = Integer.getInteger("simulation.schedules", 600);

  @Test
  void everyScheduleOfFaultsKeepsThePromises() {
    assertThat(runAll(SCHEDULES, false))
        .as("schedules that were hard enough to spend the budget")
        .isGreaterThan(SCHEDULES / 50);
  }

  @Test
  void soDoesEveryScheduleInWhichUserCodeMisbehavesToo() {
    assertThat(runAll(SCHEDULES / 2, true)).as("schedules that spent the budget").isPositive();
  }

  private static int runAll(int schedules, boolean withUserCode) {
    var logger = (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("io.covey");
    ch.qos.logback.classic.Level level = logger.getLevel();
    logger.setLevel(ch.qos.logback.classic.Level.ERROR);
    try {
      int spentBudgets = 0;
      for (int seed = 0; seed < schedules; seed++) {
        var schedule = new Schedule(seed, withUserCode);
        try {
          spentBudgets += schedule.run() ? 1 : 0;
        } catch (AssertionError | RuntimeException e) {
          throw new AssertionError("Schedule " + seed + ", " + schedule + ": " + e.getMessage(), e);
        }
      }
      return spentBudgets;
    } finally {
      logger.setLevel(level);
    }
  }
}
