package io.covey.bench.covey;

import io.covey.rpc.Filter;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.concurrent.CompletableFuture;

/** Sets an attachment on a consumer, and finds it on a provider. */
public final class TenantFilter implements Filter {
  @Override
  public CompletableFuture<Result> invokeAsync(Invoker<?> next, Invocation invocation) {
    if ("consumer".equals(next.getUrl().getParameter("side"))) {
      return next.invokeAsync(invocation.withAttachment("tenant", "blue"));
    } else if (invocation.getAttachment("tenant") == null) {
      throw new IllegalStateException("The consumer's filter has not run");
    }
    return next.invokeAsync(invocation);
  }
}
