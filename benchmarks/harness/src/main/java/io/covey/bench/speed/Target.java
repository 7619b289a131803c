package io.covey.bench.speed;

import java.util.function.DoublePredicate;

/** What a ratio or a figure should be. */
record Target(String text, DoublePredicate isMet) {
  static final Target MORE = new Target("> 1", ratio -> ratio > 1);
  static final Target LESS = new Target("< 1", ratio -> ratio < 1);
  static final Target THIRD = new Target("≤ 1/3", ratio -> ratio <= 1.0 / 3);

  static Target atLeast(double bound) {
    return new Target("≥ " + Figures.number(bound), ratio -> ratio >= bound);
  }

  static Target atMost(double bound) {
    return new Target("≤ " + Figures.number(bound), ratio -> ratio <= bound);
  }
}
