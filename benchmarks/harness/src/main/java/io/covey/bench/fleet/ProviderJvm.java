package io.covey.bench.fleet;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A JVM that serves the echo. */
public final class ProviderJvm extends Jvm {
  private final int port;

  ProviderJvm(List<String> arguments, Path home, int port) {
    super(arguments, home);
    this.port = port;
  }

  /** From now on this share of the attempts, picked at random, takes that long. */
  public void delay(int percent, Duration time) {
    ask("delay " + percent + " " + time.toMillis());
  }

  /** From now on each attempt of the asynchronous echo holds one of a few slots for that long. */
  public void slots(int count, Duration time) {
    ask("slots " + count + " " + time.toMillis());
  }

  public void throwAlways(boolean throwing) {
    ask("throw " + throwing);
  }

  /** How many attempts have reached the service so far. */
  public long attempts() {
    return Long.parseLong(ask("attempts"));
  }

  int port() {
    return port;
  }
}
