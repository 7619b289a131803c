package io.covey.rpc;

import io.covey.internal.text.Text;
import java.time.Duration;

/** One failed try of a call on one provider. Immutable. */
public final class Attempt {
  // Not a record, which could gain no component without breaking the patterns that take it apart.
  private final String address;
  private final RpcException failure;
  private final Duration elapsed;

  /** For a strategy that reports what it tried; see {@link RpcException#getAttempts}. */
  public Attempt(String address, RpcException failure, Duration elapsed) {
    this.address = address;
    this.failure = failure;
    this.elapsed = elapsed;
  }

  /** The provider's {@code host:port}. */
  public String address() {
    return address;
  }

  /** What went wrong. */
  public RpcException failure() {
    return failure;
  }

  /** The time from handing the attempt over until it failed. */
  public Duration elapsed() {
    return elapsed;
  }

  @Override
  public String toString() {
    return "%s: %s after %d ms: %s"
        .formatted(
            address,
            failure.getKind().words(),
            elapsed.toMillis(),
            Text.printable(failure.getMessage()));
  }
}
