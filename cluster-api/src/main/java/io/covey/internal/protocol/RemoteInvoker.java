package io.covey.internal.protocol;

import io.covey.internal.call.SocketAddresses;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * One provider at the other end of a connection. It makes exactly one attempt per invocation, as
 * {@link Invocation#attempt} says, and completes it on {@link Invocation#executor} unless it fails
 * at once. Each failure carries an honest {@link FailureKind}.
 *
 * <p>It is available while connected, unless the provider has said that it is stopping. An attempt
 * made during the first connect waits for it; one made while the connection is down, or after
 * {@link #destroy}, fails as not sent.
 *
 * @param <T> the service interface
 */
public interface RemoteInvoker<T> extends Invoker<T> {
  /**
   * Completes, possibly on an I/O thread, once the connection has been tried: normally if it is up,
   * else with the reason. Reconnecting goes on either way.
   */
  CompletableFuture<Void> firstConnect();

  /** How long its address had been without a connection when this invoker was made. */
  default Duration downBefore() {
    return Duration.ZERO;
  }

  /** The ends of its connection. Cheap; never looks a name up. */
  default SocketAddresses addresses() {
    return SocketAddresses.unconnected(getUrl().getHost(), getUrl().getPort());
  }

  /** Whether it has a connection. One that connects on demand is available without. */
  default boolean isConnected() {
    return isAvailable();
  }

  /** Why it is not available, in words for people; empty if that is not known. */
  default String whyUnavailable() {
    return "";
  }

  /** Whether it has no connection only because none is wanted. */
  default boolean isStandby() {
    return false;
  }
}
