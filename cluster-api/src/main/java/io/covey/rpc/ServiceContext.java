package io.covey.rpc;

import io.covey.internal.call.CallContext;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Facts about the current thread's calls. From {@link RpcContext#getServiceContext}, and only for
 * the thread that asked.
 */
public final class ServiceContext {
  private final CallContext thread;

  ServiceContext(CallContext thread) {
    this.thread = thread;
  }

  /** Whether this thread is serving a request. */
  public boolean isProviderSide() {
    return thread.served() != null;
  }

  /** The method being served, if any. */
  public @Nullable String getMethodName() {
    Invocation served = thread.served();
    return served == null ? null : served.getMethodName();
  }

  /** Where the request being served came from, if any. */
  public @Nullable InetSocketAddress getRemoteAddress() {
    Invocation served = thread.served();
    return served == null ? null : served.getRemoteAddress();
  }

  /** The host of {@link #getRemoteAddress}. */
  public @Nullable String getRemoteHost() {
    InetSocketAddress address = getRemoteAddress();
    return address == null ? null : address.getHostString();
  }

  /** The application that sent the request being served, if it said so. */
  public @Nullable String getRemoteApplicationName() {
    return Objects.toString(thread.incoming().get("remote.application"), null);
  }

  /** The outcome of this thread's last call, if its method has {@code async="true"}. */
  @SuppressWarnings("unchecked") // Only the caller knows which method it called.
  public <T> @Nullable CompletableFuture<T> getCompletableFuture() {
    return (CompletableFuture<T>) thread.lastFuture();
  }
}
