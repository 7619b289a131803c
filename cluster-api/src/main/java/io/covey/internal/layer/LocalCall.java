package io.covey.internal.layer;

import io.covey.internal.call.CallStep;
import io.covey.internal.call.Futures;
import io.covey.internal.call.MethodDescriptor;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcContext;
import io.covey.rpc.RpcException;
import java.lang.reflect.InvocationTargetException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** Calls a service or a mock in this JVM, and turns whatever its method does into a result. */
public final class LocalCall {
  private LocalCall() {}

  /** The object's method runs in a step of its own, with {@link RpcContext} showing the call. */
  public static CompletableFuture<Result> invoke(Object target, Invocation invocation) {
    return CallStep.begin(invocation).run(target, () -> call(target, invocation));
  }

  private static CompletableFuture<Result> call(Object target, Invocation invocation) {
    MethodDescriptor method = invocation.method();
    Object value;
    try {
      value = method.reflected().invoke(target, invocation.arguments().values());
    } catch (InvocationTargetException e) {
      return CompletableFuture.completedFuture(Result.ofException(e.getTargetException()));
    } catch (IllegalAccessException | IllegalArgumentException e) {
      String message = invocation + " cannot be called with the arguments that were sent: " + e;
      throw new RpcException(RpcException.SERIALIZATION_EXCEPTION, message, e);
    }
    if (!method.returnsFuture() || !(value instanceof CompletionStage<?> pending)) {
      return CompletableFuture.completedFuture(Result.of(value));
    }
    var outcome = new CompletableFuture<Result>();
    pending.handle(
        (later, failure) ->
            outcome.complete(
                failure == null ? Result.of(later) : Result.ofException(Futures.unwrap(failure))));
    return outcome;
  }
}
