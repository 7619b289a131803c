package io.covey.rpc;

import io.covey.internal.Text;
import java.time.Duration;

/**
 * One failed try of a call on one provider.
 *
 * @param address the provider's {@code host:port}
 * @param failure what went wrong
 * @param elapsed from handing the attempt over until it failed
 */
public record Attempt(String address, RpcException failure, Duration elapsed) {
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
