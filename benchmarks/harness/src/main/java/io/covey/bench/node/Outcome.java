package io.covey.bench.node;

import java.time.Duration;
import java.util.Locale;

/**
 * What the callers of one load saw. Each time counts from when the call was due.
 *
 * @param failed the calls that threw, got a wrong answer or never ended
 * @param shed those of them whose failure names Covey's adaptive limit
 * @param p99 of all calls, failed ones too
 * @param medianServed zero if none succeeded
 * @param medianFailed zero if none failed
 */
public record Outcome(
    int calls, int failed, int shed, Duration p99, Duration medianServed, Duration medianFailed) {
  /** Reads what {@link #line} wrote. */
  public static Outcome parse(String line) {
    String[] words = line.split(" ", -1);
    return new Outcome(
        Integer.parseInt(words[0]),
        Integer.parseInt(words[1]),
        Integer.parseInt(words[2]),
        Duration.parse(words[3]),
        Duration.parse(words[4]),
        Duration.parse(words[5]));
  }

  String line() {
    return "%s %s %s %s %s %s".formatted(calls, failed, shed, p99, medianServed, medianFailed);
  }

  /** Such as "3 of 1,800 failed". */
  public String failures() {
    return String.format(Locale.ROOT, "%,d of %,d failed", failed, calls);
  }

  /** The calls a second that succeeded, when this many were made. */
  public int servedOf(int perSecond) {
    return (int) ((long) perSecond * (calls - failed) / calls);
  }
}
