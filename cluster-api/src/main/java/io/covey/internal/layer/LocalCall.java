package io.covey.internal.layer;

import io.covey.internal.call.CallContext;
import io.covey.internal.call.Futures;
import io.covey.internal.call.MethodDescriptor;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcContext;
import io.covey.rpc.RpcException;
import java.lang.reflect.InvocationTargetException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;

/** Calls an object in this JVM, and turns whatever its method does into a result. */
public final class LocalCall {
  private LocalCall() {}

  public static CompletableFuture<Result> invoke(Object target, Invocation invocation) {
    MethodDescriptor method = invocation.method();
    Object value;
    try {
      value = method.reflected().invoke(target, invocation.arguments().values());
    } catch (InvocationTargetException e) {
      return CompletableFuture.completedFuture(Result.ofException(e.getTargetException()));
    } catch (IllegalAccessException | IllegalArgumentException e) {
      String message = invocation + " cannot be called with the arguments that were sent: " + e;
      return CompletableFuture.failedFuture(
          new RpcException(RpcException.SERIALIZATION_EXCEPTION, message, e));
    }
    if (!method.returnsFuture() || !(value instanceof CompletionStage<?> pending)) {
      return CompletableFuture.completedFuture(Result.of(value));
    }
    var outcome = new CompletableFuture<Result>();
    pending.whenComplete(
        (later, failure) ->
            outcome.complete(
                failure == null ? Result.of(later) : Result.ofException(Futures.unwrap(failure))));
    return outcome;
  }

  /** Runs a step with {@link RpcContext} showing the request, and adds the reply's attachments. */
  public static CompletableFuture<Result> serving(
      Invocation request, Supplier<CompletableFuture<Result>> step) {
    CallContext context = CallContext.serving(request);
    CallContext previous = context.install();
    try {
      return Futures.guard(step).thenApply(result -> result.withAttachments(context.reply()));
    } finally {
      previous.install();
    }
  }
}
