package io.covey.cluster.internal.directory;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.internal.call.SocketAddresses;
import io.covey.internal.concurrent.Clock;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A wire that has no connection until it is wanted, and lets go of it when it is idle. Until it has
 * been tried it counts as available, since an attempt on it would wait for the connection.
 * Thread-safe.
 *
 * @param <T> the service interface
 */
final class OnDemandWire<T> implements RemoteInvoker<T> {
  private static final Logger log = LoggerFactory.getLogger(OnDemandWire.class);

  private final Class<T> type;
  private final URL url;
  private final Supplier<RemoteInvoker<T>> connector;
  private final Clock clock;
  private final CompletableFuture<Void> everTried = new CompletableFuture<>();
  private volatile @Nullable RemoteInvoker<T> wire;

  /** Why it will never connect, if so. */
  private volatile @Nullable String unusable;

  @GuardedBy("this")
  private long wantedNanos;

  OnDemandWire(Class<T> type, URL url, Supplier<RemoteInvoker<T>> connector, Clock clock) {
    this.type = type;
    this.url = url;
    this.connector = connector;
    this.clock = clock;
  }

  /** Starts connecting if need be. Returns null if it cannot be used. */
  synchronized @Nullable RemoteInvoker<T> open() {
    wantedNanos = clock.nanoTime();
    if (wire == null && unusable == null) {
      try {
        RemoteInvoker<T> made = connector.get();
        wire = made;
        made.firstConnect().whenComplete((connected, failure) -> tried(failure));
      } catch (ConfigurationException e) {
        log.warn("Skipping provider {}: {}", Text.printable(url), e.getMessage());
        unusable = e.getMessage();
        tried(e);
      }
    }
    return wire;
  }

  private void tried(@Nullable Throwable failure) {
    if (failure == null) {
      everTried.complete(null);
    } else {
      everTried.completeExceptionally(failure);
    }
  }

  synchronized void closeIfUnwantedSince(long nanos) {
    if (wantedNanos - nanos < 0) {
      close();
    }
  }

  @GuardedBy("this")
  private void close() {
    RemoteInvoker<T> open = wire;
    wire = null;
    if (open != null) {
      open.destroy();
    }
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    RemoteInvoker<T> open = open();
    return open != null
        ? open.invokeAsync(invocation)
        : CompletableFuture.failedFuture(
            new RpcException(
                RpcException.NETWORK_EXCEPTION,
                FailureKind.NOT_SENT,
                url.getAddress() + ": " + unusable,
                null));
  }

  @Override
  public boolean isAvailable() {
    RemoteInvoker<T> open = wire;
    return open == null ? unusable == null : open.isAvailable() || !open.firstConnect().isDone();
  }

  @Override
  public boolean isConnected() {
    RemoteInvoker<T> open = wire;
    return open != null && open.isAvailable();
  }

  @Override
  public String whyUnavailable() {
    RemoteInvoker<T> open = wire;
    return open == null ? Objects.requireNonNullElse(unusable, "") : open.whyUnavailable();
  }

  @Override
  public boolean isStandby() {
    return wire == null && unusable == null;
  }

  @Override
  public CompletableFuture<Void> firstConnect() {
    return everTried;
  }

  @Override
  public SocketAddresses addresses() {
    RemoteInvoker<T> open = wire;
    return open == null ? RemoteInvoker.super.addresses() : open.addresses();
  }

  @Override
  public Class<T> getInterface() {
    return type;
  }

  @Override
  public URL getUrl() {
    return url;
  }

  @Override
  public synchronized void destroy() {
    unusable = "the provider is no longer used";
    close();
  }
}
