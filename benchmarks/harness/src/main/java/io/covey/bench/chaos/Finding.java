package io.covey.bench.chaos;

import java.time.Duration;
import java.util.Locale;

/** A cell of the table: what was seen, and whether that meets the row's target. */
record Finding(String fault, String target, String seen, boolean met) {
  static String millis(Duration time) {
    return String.format(Locale.ROOT, "%,.0f ms", time.toNanos() / 1e6);
  }

  static String seconds(Duration time) {
    return String.format(Locale.ROOT, "%.1f s", time.toNanos() / 1e9);
  }
}
