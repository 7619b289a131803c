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
    load(style, time);
    return Outcome.parse(ask("outcome"));
  }

  /** Calls until {@link #stopCalling}, for ten minutes at most. */
  public void startCalling(Style style) {
    load(style, LONGEST_LOAD);
  }

  /** Waits for the calls that were made to end. */
  public Outcome stopCalling() {
    ask("stop");
    return Outcome.parse(ask("outcome"));
  }

  private void load(Style style, Duration time) {
    ask("load " + style + " " + callsPerSecond + " " + callsPerSecond * time.toMillis() / 1000);
  }
}
