package io.covey;

import io.covey.cluster.ClusterFilter;
import io.covey.cluster.ClusterInterceptor;
import io.covey.cluster.Directory;
import io.covey.cluster.LoadBalance;
import io.covey.cluster.strategy.AbstractCluster;
import io.covey.cluster.strategy.AbstractClusterInvoker;
import io.covey.rpc.Filter;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The body of an extension, which a test gives to an application as the bean {@code script}. */
interface Script extends Filter {

  /** The places on a consumer where a script can stand in the way of a call. */
  enum Place {
    FILTER,
    CLUSTER_FILTER,
    INTERCEPTOR;

    <T> ReferenceBuilder<T> on(ReferenceBuilder<T> reference) {
      return switch (this) {
        case FILTER -> reference.filters("scripted");
        case CLUSTER_FILTER -> reference.filters("scripted-once");
        case INTERCEPTOR -> reference.interceptors("scripted");
      };
    }
  }

  /** A script that does something and then passes the call on. */
  static Script before(Runnable action) {
    return (next, invocation) -> {
      action.run();
      return next.invokeAsync(invocation);
    };
  }

  /** An application without a registry, whose scripted extensions run this. */
  default Covey application(String name) {
    return Fleet.builder(name).beans(bean -> bean.equals("script") ? this : null).build();
  }

  class AsFilter implements Filter {
    private Script script;

    public void setScript(Script script) {
      this.script = script;
    }

    @Override
    public CompletableFuture<Result> invokeAsync(Invoker<?> next, Invocation invocation) {
      return script.invokeAsync(next, invocation);
    }
  }

  final class AsClusterFilter extends AsFilter implements ClusterFilter {}

  final class AsInterceptor extends AsFilter implements ClusterInterceptor {
    @Override
    public CompletableFuture<Result> intercept(Invoker<?> next, Invocation invocation) {
      return invokeAsync(next, invocation);
    }
  }

  /** One attempt, in Dubbo's blocking style. */
  final class BlockingCluster extends AbstractCluster {
    @Override
    public <T> AbstractClusterInvoker<T> doJoin(Directory<T> directory) {
      return new AbstractClusterInvoker<>(directory) {
        @Override
        protected Result doInvoke(
            Invocation invocation, List<Invoker<T>> invokers, LoadBalance balancer) {
          return invokeWithContext(select(balancer, invocation, invokers, null), invocation);
        }
      };
    }
  }
}
