package io.covey.internal.call;

import java.net.InetSocketAddress;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What all calls of one reference share, or all requests for one service on one connection.
 *
 * @param service the service being called
 * @param codec encodes arguments with that service's allow-list
 * @param callbacks where continuations run when no caller is waiting for them
 * @param remoteAddress on a provider, the consumer's end of the connection
 */
public record CallScope(
    ServiceDescriptor<?> service,
    ArgumentCodec codec,
    Executor callbacks,
    @Nullable InetSocketAddress remoteAddress) {}
