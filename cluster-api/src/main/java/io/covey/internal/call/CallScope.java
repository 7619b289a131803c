package io.covey.internal.call;

import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What all calls of one reference share, or what a request brings besides its content.
 *
 * @param service the service being called
 * @param codec encodes arguments with that service's allow-list
 * @param callbacks where continuations run when no caller is waiting for them
 * @param addresses on a provider, the ends of the connection
 * @param arrival on a provider, if a caller waits and has said for how long
 */
public record CallScope(
    ServiceDescriptor<?> service,
    ArgumentCodec codec,
    Executor callbacks,
    @Nullable SocketAddresses addresses,
    @Nullable Arrival arrival) {
  public CallScope(
      ServiceDescriptor<?> service,
      ArgumentCodec codec,
      Executor callbacks,
      @Nullable SocketAddresses addresses) {
    this(service, codec, callbacks, addresses, null);
  }
}
