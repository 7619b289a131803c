package io.covey.bootstrap.internal.observe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class TrafficWindowTest {
  private static final long MILLI = 1_000_000;
  private static final long START = -7_000 * MILLI;

  private final TrafficWindow window = new TrafficWindow(START);

  @Test
  void itGivesTheRateAndThePercentilesOfTheLastSeconds() {
    for (int i = 0; i < 3_200; i++) {
      window.add(
          i % 10 == 0 ? Outcome.TIMEOUT : Outcome.SUCCESS,
          (i % 50 == 0 ? 900 : 4) * MILLI,
          START + i * 10L * MILLI);
    }

    TrafficWindow.Figures figures = window.figures(START + 32_000 * MILLI);

    assertThat(figures.calls()).isEqualTo(1_200);
    assertThat(figures.failed()).isEqualTo(120);
    assertThat(figures.perSecond()).isEqualTo(100);
    assertThat(figures.p50Millis()).isCloseTo(4, withinPercentage(5));
    assertThat(figures.p99Millis()).isCloseTo(900, withinPercentage(5));
  }

  @Test
  void oldCallsAreForgottenHoweverLongTheyTook() {
    window.add(Outcome.EXCEPTION, Long.MAX_VALUE, START);
    window.add(Outcome.CANCELLED, 0, START);

    assertThat(window.figures(START + 14_000 * MILLI))
        .extracting("calls", "threw", "failed")
        .containsExactly(2L, 1L, 0L);
    assertThat(window.figures(START + 3_600_000 * MILLI)).isEqualTo(TrafficWindow.Figures.NONE);
  }
}
