package io.covey.rpc;

import io.covey.internal.call.CallContext;
import io.covey.internal.call.CallRecord;
import io.covey.internal.call.CallStep;
import io.covey.internal.call.ServedRequest;
import io.covey.internal.call.SocketAddresses;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Facts about one call, from {@link RpcContext#getServiceContext}. In a consumer's extension that
 * is the call being made, in a service or its filters the request being served, and anywhere else
 * the last call that was made.
 */
public final class ServiceContext {
  private final CallContext context;

  ServiceContext(CallContext context) {
    this.context = context;
  }

  /** Whether the call is a request being served. */
  public boolean isProviderSide() {
    return context.call() == null && context.served() != null;
  }

  /** Whether the call is one that this application makes or has made. */
  public boolean isConsumerSide() {
    return context.call() != null || (context.served() == null && context.lastCall() != null);
  }

  /** The method being served, or in a consumer's extension being called; else null. */
  public @Nullable String getMethodName() {
    CallStep call = context.call();
    ServedRequest served = context.served();
    if (call != null) {
      return call.invocation().getMethodName();
    }
    return served == null ? null : served.request().getMethodName();
  }

  /**
   * The other end of the call. On a provider, that is the consumer. On a consumer, it is the
   * provider that answered, else the last that was tried, else null. For a call in process it is
   * loopback.
   */
  public @Nullable InetSocketAddress getRemoteAddress() {
    SocketAddresses addresses = addresses();
    return addresses == null ? null : addresses.remote();
  }

  /** The host of {@link #getRemoteAddress}. */
  public @Nullable String getRemoteHost() {
    InetSocketAddress address = getRemoteAddress();
    return address == null ? null : address.getHostString();
  }

  /** This application's end of the connection to {@link #getRemoteAddress}, if there is one. */
  public @Nullable InetSocketAddress getLocalAddress() {
    SocketAddresses addresses = addresses();
    return addresses == null ? null : addresses.local();
  }

  private @Nullable SocketAddresses addresses() {
    CallStep call = context.call();
    ServedRequest served = context.served();
    if (call == null && served != null) {
      return served.request().scope().addresses();
    }
    CallRecord record = call == null ? context.lastCall() : call.record();
    return record == null ? null : record.addresses();
  }

  /** The application that sent the request being served, if it said so. */
  public @Nullable String getRemoteApplicationName() {
    ServedRequest served = context.served();
    return served == null ? null : served.request().getAttachment("remote.application");
  }

  /** The outcome of the last call, if its method has {@code async="true"}. */
  @SuppressWarnings("unchecked") // Only the caller knows which method it called.
  public <T> @Nullable CompletableFuture<T> getCompletableFuture() {
    CallRecord last = context.lastCall();
    return last == null ? null : (CompletableFuture<T>) last.future();
  }
}
