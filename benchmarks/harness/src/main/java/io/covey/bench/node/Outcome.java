package io.covey.bench.node;

import java.time.Duration;
import java.util.Locale;

/**
 * What the callers of one load saw.
 *
 * @param failed the calls that threw, got a wrong answer or never ended
 * @param p99 of all calls, failed ones too, each from the time that it was due
 */
public record Outcome(int calls, int failed, Duration p99) {
  /** Reads what {@link #line} wrote. */
  public static Outcome parse(String line) {
    String[] words = line.split(" ", -1);
    return new Outcome(
        Integer.parseInt(words[0]), Integer.parseInt(words[1]), Duration.parse(words[2]));
  }

  String line() {
    return calls + " " + failed + " " + p99;
  }

  /** Such as "3 of 1,800 failed". */
  public String failures() {
    return String.format(Locale.ROOT, "%,d of %,d failed", failed, calls);
  }
}
