package io.covey.compat.internal.call;

import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.layer.Layer;
import java.util.concurrent.CompletableFuture;
import org.apache.dubbo.rpc.service.GenericException;

/**
 * Stands right around a service, so that its method can use Dubbo's context and exceptions.
 *
 * @param <T> the service interface
 */
public final class ServiceLayer<T> extends Layer<T> {
  public ServiceLayer(io.covey.rpc.Invoker<T> service) {
    super(service);
  }

  @Override
  public CompletableFuture<io.covey.rpc.Result> invokeAsync(io.covey.rpc.Invocation request) {
    CallFacts facts = CallFacts.of(request);
    facts.reaches(request, next);
    CompletableFuture<io.covey.rpc.Result> returned = next.invokeAsync(request);
    LaterReply later = facts.laterReply();
    MethodDescriptor method = request.method();
    if (later != null && (method.isGeneric() || !method.returnsFuture())) {
      returned =
          returned.thenCompose(
              first ->
                  first.hasException()
                      ? CompletableFuture.completedFuture(first)
                      : later.result.thenApply(
                          written -> written.withAttachments(first.getAttachments())));
    }
    return returned.thenApply(
        result ->
            result.getException() instanceof GenericException told
                ? io.covey.rpc.Result.ofException(Failures.toCovey(told))
                    .withAttachments(result.getAttachments())
                : result);
  }
}
