package io.covey.bootstrap.internal;

import io.covey.internal.call.Futures;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.call.ThreadContext;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.lang.reflect.InvocationTargetException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * Calls a service's implementation, and turns whatever it does into a result.
 *
 * @param <T> the service interface
 */
final class ServiceInvoker<T> implements Invoker<T> {
  private final ServiceDescriptor<T> service;
  private final T implementation;
  private final URL url;

  ServiceInvoker(ServiceDescriptor<T> service, T implementation, URL url) {
    this.service = service;
    this.implementation = implementation;
    this.url = url;
    // The interface need not be public, and an accessible method skips a check on each call.
    service.methods().forEach(method -> method.reflected().trySetAccessible());
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    ThreadContext context = ThreadContext.serving(invocation);
    ThreadContext previous = context.install();
    try {
      MethodDescriptor method = invocation.method();
      Object value = method.reflected().invoke(implementation, invocation.arguments().values());
      if (method.returnsFuture() && value instanceof CompletionStage<?> pending) {
        return whenDone(pending, context);
      }
      return CompletableFuture.completedFuture(Result.of(value).withAttachments(context.reply()));
    } catch (InvocationTargetException e) {
      Result thrown = Result.ofException(e.getTargetException());
      return CompletableFuture.completedFuture(thrown.withAttachments(context.reply()));
    } catch (IllegalAccessException | IllegalArgumentException e) {
      String message = invocation + " cannot be called with the arguments that were sent: " + e;
      return CompletableFuture.failedFuture(
          new RpcException(RpcException.SERIALIZATION_EXCEPTION, message, e));
    } finally {
      previous.install();
    }
  }

  private static CompletableFuture<Result> whenDone(
      CompletionStage<?> pending, ThreadContext context) {
    var outcome = new CompletableFuture<Result>();
    pending.whenComplete(
        (value, failure) -> {
          Result result =
              failure == null ? Result.of(value) : Result.ofException(Futures.unwrap(failure));
          outcome.complete(result.withAttachments(context.reply()));
        });
    return outcome;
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
  public void destroy() {}
}
