package io.covey.bench.scale;

import io.covey.internal.call.ArgumentCodec;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.protocol.Protocol;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.internal.protocol.Server;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.URL;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** A wire without sockets, on which each provider answers at once with its own URL. */
final class StubWire implements Protocol, ArgumentCodec {
  private static final byte[] NO_BYTES = {};

  private final AtomicInteger open = new AtomicInteger();

  /** How many providers the pipeline holds. */
  int open() {
    return open.get();
  }

  @Override
  public <T> RemoteInvoker<T> refer(ServiceDescriptor<T> service, URL url) {
    open.incrementAndGet();
    return new RemoteInvoker<>() {
      @Override
      public CompletableFuture<Void> firstConnect() {
        return CompletableFuture.allOf();
      }

      @Override
      public Class<T> getInterface() {
        return service.type();
      }

      @Override
      public URL getUrl() {
        return url;
      }

      @Override
      public boolean isAvailable() {
        return true;
      }

      @Override
      public CompletableFuture<Result> invokeAsync(Invocation invocation) {
        return CompletableFuture.completedFuture(Result.of(url));
      }

      @Override
      public void destroy() {
        open.decrementAndGet();
      }
    };
  }

  @Override
  public ArgumentCodec codec(ServiceDescriptor<?> service) {
    return this;
  }

  @Override
  public byte[] encode(MethodDescriptor method, @Nullable Object[] arguments) {
    return NO_BYTES;
  }

  @Override
  public @Nullable Object[] decode(MethodDescriptor method, byte[] encoded) {
    throw new UnsupportedOperationException("This wire keeps no arguments");
  }

  @Override
  public Server listen(URL url) {
    throw new UnsupportedOperationException("This wire has no provider side");
  }

  @Override
  public void close() {}
}
