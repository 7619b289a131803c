package io.covey.cluster.internal.reference;

import io.covey.internal.call.CallContext;
import io.covey.internal.layer.Layer;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/** Keeps what a consumer's extensions set through {@code RpcContext} with their own call. */
final class OwnContext {
  private OwnContext() {}

  /** Runs the extensions in a context that ends with them, and sends what they set in it. */
  static <T> Invoker<T> around(UnaryOperator<Invoker<T>> extensions, Invoker<T> target) {
    Invoker<T> sending =
        new Layer<>(target) {
          @Override
          public CompletableFuture<Result> invokeAsync(Invocation invocation) {
            Invocation changed = invocation;
            for (var set : CallContext.current().outgoing().entrySet()) {
              changed = changed.withAttachment(set.getKey(), set.getValue());
            }
            return next.invokeAsync(changed);
          }
        };
    Invoker<T> chain = extensions.apply(sending);
    if (chain == sending) {
      return target;
    }
    return new Layer<>(chain) {
      @Override
      public CompletableFuture<Result> invokeAsync(Invocation invocation) {
        CallContext previous = CallContext.current().continuation().install();
        try {
          return next.invokeAsync(invocation);
        } finally {
          previous.install();
        }
      }
    };
  }
}
