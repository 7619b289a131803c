package org.apache.dubbo.rpc.service;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A service that is called, or served, by method name and without its classes. */
public interface GenericService extends io.covey.rpc.GenericService {
  @Override
  @Nullable Object $invoke(
      String method, String @Nullable [] parameterTypes, @Nullable Object @Nullable [] arguments)
      throws GenericException;

  /** An implementation's {@link #$invoke} may return a future too. */
  @Override
  default CompletableFuture<@Nullable Object> $invokeAsync(
      String method, String @Nullable [] parameterTypes, @Nullable Object @Nullable [] arguments)
      throws GenericException {
    return io.covey.rpc.GenericService.super
        .$invokeAsync(method, parameterTypes, arguments)
        .thenCompose(
            value ->
                value instanceof CompletableFuture<?> later
                    ? later.thenApply(Object.class::cast)
                    : CompletableFuture.completedFuture(value));
  }
}
