package io.covey.bench.fleet;

import io.covey.bench.node.Outcome;
import io.covey.bench.node.Style;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A JVM that calls the echo at a fixed rate. */
public final class ConsumerJvm extends Jvm {
  private static final Duration LONGEST_LOAD = Duration.ofMinutes(10);

  private final int callsPerSecond;
  private int references;

  ConsumerJvm(List<String> arguments, Path home, int callsPerSecond) {
    super(arguments, home);
    this.callsPerSecond = callsPerSecond;
  }

  /** Later loads go through a new reference, with settings of the form key=value. */
  public void refer(String... settings) {
    // The number keeps a framework from reusing an equal reference.
    ask("refer number=" + ++references + " " + String.join(" ", settings));
  }

  /** Calls for that long, which must be under three minutes, and waits for the calls to end. */
  public Outcome call(Style style, Duration time) {
    return call(style, callsPerSecond, Duration.ZERO, time);
  }

  /** Calls at this rate, and leaves the calls of the lead-in uncounted. */
  public Outcome call(Style style, int perSecond, Duration leadIn, Duration time) {
    load(style, perSecond, leadIn.plus(time));
    return outcome(perSecond * leadIn.toSeconds(), 1);
  }

  /** Calls blocking and async by turns, and counts only the blocking calls after the lead-in. */
  public Outcome callMixedAndCountBlocking(int perSecond, Duration leadIn, Duration time) {
    load(Style.MIXED, perSecond, leadIn.plus(time));
    return outcome(perSecond * leadIn.toSeconds() / 2 * 2, 2);
  }

  /** Calls until {@link #stopCalling}, for ten minutes at most. */
  public void startCalling(Style style) {
    startCalling(style, callsPerSecond);
  }

  public void startCalling(Style style, int perSecond) {
    load(style, perSecond, LONGEST_LOAD);
  }

  /** Waits for the calls that were made to end. */
  public Outcome stopCalling() {
    ask("stop");
    return outcome(0, 1);
  }

  private Outcome outcome(long from, int every) {
    return Outcome.parse(ask("outcome " + from + " " + every));
  }

  private void load(Style style, int perSecond, Duration time) {
    ask("load " + style + " " + perSecond + " " + perSecond * time.toMillis() / 1000);
  }
}
