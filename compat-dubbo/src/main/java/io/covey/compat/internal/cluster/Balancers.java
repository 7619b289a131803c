package io.covey.compat.internal.cluster;

import io.covey.cluster.internal.provider.ProviderList;
import io.covey.compat.internal.call.BridgedInvocation;
import io.covey.compat.internal.call.CallFacts;
import io.covey.compat.internal.call.UrlView;
import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.cluster.LoadBalance;
import org.jspecify.annotations.Nullable;

/** Takes balancers from one API to the other. */
public final class Balancers {
  private Balancers() {}

  public static io.covey.cluster.LoadBalance toCovey(LoadBalance balancer) {
    return balancer instanceof OfCovey own ? own.balancer() : new OfDubbo(balancer);
  }

  static LoadBalance toDubbo(io.covey.cluster.LoadBalance balancer) {
    return balancer instanceof OfDubbo own ? own.balancer() : new OfCovey(balancer);
  }

  /** Asks Covey's own balancer of this name. */
  public static <T> Invoker<T> selectWithBuiltIn(
      String name, List<Invoker<T>> invokers, Invocation invocation) {
    ProviderList<T> providers = ProviderView.toCovey(invokers);
    return select(
        providers.environment().extensions().of(io.covey.cluster.LoadBalance.class).builtIn(name),
        providers,
        invocation);
  }

  private static <T> Invoker<T> select(
      io.covey.cluster.LoadBalance balancer, ProviderList<T> providers, Invocation invocation) {
    io.covey.rpc.Invocation call = BridgedInvocation.toCovey(invocation);
    io.covey.cluster.Directory<?> directory = CallFacts.of(call).directory();
    return ProviderView.toDubbo(
        balancer.select(
            providers,
            directory == null ? providers.get(0).mergedUrl() : directory.getUrl(),
            call));
  }

  public static int weightOf(Invoker<?> invoker, String method) {
    return invoker instanceof ProviderView<?>
        ? ProviderView.toCovey(invoker).weight(method, System.currentTimeMillis())
        : Math.max(0, invoker.getUrl().getMethodParameter(method, "weight", 100));
  }

  private record OfCovey(io.covey.cluster.LoadBalance balancer) implements LoadBalance {
    @Override
    public <T> @Nullable Invoker<T> select(
        List<Invoker<T>> invokers, URL url, Invocation invocation) {
      return invokers.isEmpty()
          ? null
          : Balancers.select(balancer, ProviderView.toCovey(invokers), invocation);
    }
  }

  private record OfDubbo(LoadBalance balancer) implements io.covey.cluster.LoadBalance {
    @Override
    public <T> io.covey.rpc.Invoker<T> select(
        List<io.covey.rpc.Invoker<T>> providers,
        io.covey.rpc.URL url,
        io.covey.rpc.Invocation call) {
      var invocation =
          new BridgedInvocation(call, CallFacts.of(call).referenceOr(providers.get(0), call));
      Invoker<T> picked =
          balancer.select(ProviderView.toDubbo(providers), new UrlView(url), invocation);
      if (picked == null) {
        throw new IllegalStateException(balancer.getClass().getName() + " selected no provider");
      }
      invocation.keepAttachments();
      return ProviderView.toCovey(picked);
    }
  }
}
