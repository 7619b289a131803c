package io.covey.integration;

import io.covey.cluster.ClusterFilter;
import io.covey.interop.Steps;
import io.covey.rpc.Filter;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcContext;
import java.util.concurrent.CompletableFuture;

/** Takes a call's {@link Steps} on Covey. */
public class StepsFilter implements Filter, Steps {
  /** The same, once for each call. */
  public static final class Once extends StepsFilter implements ClusterFilter {}

  @Override
  public CompletableFuture<Result> invokeAsync(Invoker<?> next, Invocation invocation) {
    take(next.getUrl()::getParameter, invocation::getAttachment);
    return next.invokeAsync(invocation);
  }

  @Override
  public String get(String view, String key) {
    return view(view).getAttachment(key);
  }

  @Override
  public void set(String view, String key, String value) {
    view(view).setAttachment(key, value);
  }

  @Override
  public void remove(String view, String key) {
    view(view).removeAttachment(key);
  }

  @Override
  public String side() {
    return RpcContext.getServiceContext().isProviderSide()
        ? "provider"
        : RpcContext.getServiceContext().isConsumerSide() ? "consumer" : "neither";
  }

  private static RpcContext view(String name) {
    return switch (name) {
      case "client" -> RpcContext.getClientAttachment();
      case "server" -> RpcContext.getServerAttachment();
      default -> RpcContext.getContext();
    };
  }
}
