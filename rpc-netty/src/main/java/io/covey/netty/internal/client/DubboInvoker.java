package io.covey.netty.internal.client;

import io.covey.internal.call.SocketAddresses;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/** One service of one provider, reached over a shared connection. */
final class DubboInvoker<T> implements RemoteInvoker<T> {
  private final Class<T> type;
  private final URL url;
  private final Target target;
  private final Connection connection;
  private final CompletableFuture<Void> firstConnect;
  private final Duration downBefore;
  private final Runnable leave;
  private final AtomicBoolean destroyed = new AtomicBoolean();

  DubboInvoker(
      Class<T> type,
      URL url,
      Target target,
      Connection connection,
      CompletableFuture<Void> firstConnect,
      Runnable leave) {
    this.type = type;
    this.url = url;
    this.target = target;
    this.connection = connection;
    this.firstConnect = firstConnect;
    this.downBefore = connection.downFor();
    this.leave = leave;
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
  public boolean isAvailable() {
    return !destroyed.get() && connection.isAvailable();
  }

  @Override
  public String whyUnavailable() {
    return connection.whyUnavailable();
  }

  @Override
  public SocketAddresses addresses() {
    return connection.addresses();
  }

  @Override
  public CompletableFuture<Void> firstConnect() {
    return firstConnect;
  }

  @Override
  public Duration downBefore() {
    return downBefore;
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    try {
      if (destroyed.get()) {
        throw target.failure(invocation, Failure.notSent("the provider is no longer used", null));
      }
      var call = new PendingCall(connection, target, invocation);
      String noRoom = connection.offer(call);
      if (noRoom != null) {
        throw target.failure(
            invocation,
            new Failure(RpcException.LIMIT_EXCEEDED_EXCEPTION, FailureKind.NOT_SENT, noRoom, null));
      }
      return call;
    } catch (RpcException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  @Override
  public void destroy() {
    if (destroyed.compareAndSet(false, true)) {
      leave.run();
    }
  }

  @Override
  public String toString() {
    return url.toString();
  }
}
