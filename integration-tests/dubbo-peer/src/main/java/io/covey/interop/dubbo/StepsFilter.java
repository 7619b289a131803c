package io.covey.interop.dubbo;

import io.covey.interop.Steps;
import org.apache.dubbo.rpc.Filter;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.RpcContext;
import org.apache.dubbo.rpc.cluster.filter.ClusterFilter;
import org.jspecify.annotations.Nullable;

/** Takes a call's {@link Steps} on Dubbo. */
@SuppressWarnings("deprecation") // Real filters still use RpcContext.getContext().
public class StepsFilter implements Filter, Steps {
  /** The same, once for each call. */
  public static final class Once extends StepsFilter implements ClusterFilter {}

  @Override
  public Result invoke(Invoker<?> next, Invocation invocation) {
    take(next.getUrl()::getParameter, invocation::getAttachment);
    return next.invoke(invocation);
  }

  @Override
  public @Nullable String get(String view, String key) {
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
