package example.programs;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.common.Version;
import org.apache.dubbo.common.constants.CommonConstants;
import org.apache.dubbo.common.constants.LoggerCodeConstants;
import org.apache.dubbo.common.extension.Activate;
import org.apache.dubbo.common.logger.ErrorTypeAwareLogger;
import org.apache.dubbo.common.logger.LoggerFactory;
import org.apache.dubbo.common.utils.NetUtils;
import org.apache.dubbo.rpc.Filter;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.RpcContext;
import org.apache.dubbo.rpc.RpcException;
import org.apache.dubbo.rpc.cluster.Cluster;
import org.apache.dubbo.rpc.cluster.Directory;
import org.apache.dubbo.rpc.cluster.LoadBalance;
import org.apache.dubbo.rpc.cluster.Merger;
import org.apache.dubbo.rpc.cluster.Router;
import org.apache.dubbo.rpc.cluster.RouterFactory;
import org.apache.dubbo.rpc.cluster.loadbalance.AbstractLoadBalance;
import org.apache.dubbo.rpc.cluster.loadbalance.RoundRobinLoadBalance;
import org.apache.dubbo.rpc.cluster.router.AbstractRouter;
import org.apache.dubbo.rpc.cluster.router.RouterResult;
import org.apache.dubbo.rpc.cluster.support.AbstractClusterInvoker;
import org.apache.dubbo.rpc.cluster.support.FailoverClusterInvoker;
import org.apache.dubbo.rpc.cluster.support.FailsafeCluster;
import org.apache.dubbo.rpc.cluster.support.wrapper.AbstractCluster;
import org.apache.dubbo.rpc.support.RpcUtils;

/**
 * Strategies, balancers and routers in Dubbo's API. A provider's name is its parameter {@code
 * desk}.
 */
@SuppressWarnings("deprecation") // Applications still use these.
public final class Strategies {
  private Strategies() {}

  static String nameOf(Invoker<?> provider) {
    return provider.getUrl().getParameter("desk");
  }

  private static <T> List<Invoker<T>> without(String name, List<Invoker<T>> providers) {
    return new ArrayList<>(providers.stream().filter(each -> !name.equals(nameOf(each))).toList());
  }

  /** A failover loop that uses every member which Dubbo's own uses. */
  public static class Persistent extends AbstractCluster {
    @Override
    protected <T> AbstractClusterInvoker<T> doJoin(Directory<T> directory) {
      return new Loop<>(directory);
    }
  }

  private static final class Loop<T> extends AbstractClusterInvoker<T> {
    private static final ErrorTypeAwareLogger log =
        LoggerFactory.getErrorTypeAwareLogger(Loop.class);

    Loop(Directory<T> directory) {
      super(directory);
    }

    @Override
    protected Result doInvoke(
        Invocation invocation, List<Invoker<T>> listed, LoadBalance balancer) {
      var tried = new ArrayList<Invoker<T>>();
      int allowed = retries(RpcUtils.getMethodName(invocation));
      for (List<Invoker<T>> candidates = listed; ; candidates = list(invocation)) {
        checkWhetherDestroyed();
        checkInvokers(candidates, invocation);
        Invoker<T> provider = select(balancer, invocation, candidates, tried);
        tried.add(provider);
        RpcContext.getServiceContext().setInvokers(new ArrayList<>(tried));
        Trace.add(
            "try "
                + nameOf(provider)
                + " as number "
                + RpcContext.getServiceContext().getInvokers().size());
        try {
          return invokeWithContext(provider, invocation);
        } catch (RpcException e) {
          if (e.isBiz() || tried.size() > allowed) {
            throw new RpcException(e.getCode(), getInterface().getName() + " failed", e.getCause());
          }
          log.warn(
              LoggerCodeConstants.CLUSTER_FAILED_MULTIPLE_RETRIES,
              directory.getUrl().getAddress(),
              Version.getVersion(),
              NetUtils.getLocalHost(),
              e);
        }
      }
    }

    private int retries(String method) {
      if (RpcContext.getClientAttachment().getObjectAttachment(CommonConstants.RETRIES_KEY)
          instanceof Number once) {
        RpcContext.getClientAttachment().removeAttachment(CommonConstants.RETRIES_KEY);
        return once.intValue();
      }
      return getUrl()
          .getMethodParameter(method, CommonConstants.RETRIES_KEY, CommonConstants.DEFAULT_RETRIES);
    }
  }

  /** The built-in failover, which is kept from "a" and says whom it calls. */
  public static class Extended extends AbstractCluster {
    @Override
    protected <T> AbstractClusterInvoker<T> doJoin(Directory<T> directory) {
      return new FailoverClusterInvoker<>(directory) {
        @Override
        public Result doInvoke(
            Invocation invocation, List<Invoker<T>> invokers, LoadBalance balancer) {
          return super.doInvoke(invocation, without("a", invokers), balancer);
        }

        @Override
        protected List<Invoker<T>> list(Invocation invocation) {
          return without("a", super.list(invocation));
        }

        @Override
        protected Result invokeWithContext(Invoker<T> provider, Invocation invocation) {
          Trace.add("call " + nameOf(provider));
          return super.invokeWithContext(provider, invocation);
        }
      };
    }
  }

  /** Implements the interface itself, and has another strategy do the work. */
  public static class Delegating implements Cluster {
    @Override
    public <T> Invoker<T> join(Directory<T> directory, boolean buildFilterChain) {
      return new FailsafeCluster().join(directory, buildFilterChain);
    }
  }

  /** Picks the heaviest. */
  public static class Heaviest extends AbstractLoadBalance {
    @Override
    protected <T> Invoker<T> doSelect(List<Invoker<T>> invokers, URL url, Invocation invocation) {
      invocation.setAttachment("stamp", "picked");
      return Collections.max(invokers, Comparator.comparing(each -> getWeight(each, invocation)));
    }
  }

  /** Takes turns among all but "a". */
  public static class Others extends RoundRobinLoadBalance {
    @Override
    protected <T> Invoker<T> doSelect(List<Invoker<T>> invokers, URL url, Invocation invocation) {
      return super.doSelect(without("a", invokers), url, invocation);
    }
  }

  /** Leaves out the provider that the attachment {@code avoid} names. */
  public static class Avoiding implements RouterFactory {
    @Override
    public Router getRouter(URL consumer) {
      return new AbstractRouter(consumer) {
        private volatile int known;

        @Override
        public <T> void notify(List<Invoker<T>> all) {
          known = all.size();
        }

        @Override
        public <T> RouterResult<Invoker<T>> route(
            List<Invoker<T>> invokers, URL url, Invocation invocation, boolean explain) {
          Trace.add("route among " + known + " in " + getUrl().getGroup());
          return new RouterResult<>(without(invocation.getAttachment("avoid", ""), invokers));
        }
      };
    }
  }

  public static class Sorted implements Merger<List<String>> {
    @Override
    @SafeVarargs
    public final List<String> merge(List<String>... parts) {
      var all = new ArrayList<String>();
      for (List<String> part : parts) {
        all.addAll(part);
      }
      all.sort(Comparator.reverseOrder());
      return all;
    }
  }

  @Activate
  public static class Watching
      implements org.apache.dubbo.rpc.cluster.interceptor.ClusterInterceptor,
          org.apache.dubbo.rpc.cluster.interceptor.ClusterInterceptor.Listener {
    private static void note(Invoker<?> reference, String step) {
      if (reference.getUrl().hasParameter("intercepted")) {
        Trace.add(step);
      }
    }

    @Override
    public void before(AbstractClusterInvoker<?> next, Invocation invocation) {
      note(
          next,
          "before " + invocation.getMethodName() + " of " + next.getInterface().getSimpleName());
    }

    @Override
    public void after(AbstractClusterInvoker<?> next, Invocation invocation) {
      note(next, "after");
    }

    @Override
    public void onMessage(Result result, AbstractClusterInvoker<?> next, Invocation invocation) {
      note(next, "message " + result.getValue());
    }

    @Override
    public void onError(Throwable failure, AbstractClusterInvoker<?> next, Invocation invocation) {
      note(next, "error");
    }
  }

  /** Fails a request with "fail" and its provider's name in it. */
  public static class Failing implements Filter {
    @Override
    public Result invoke(Invoker<?> invoker, Invocation invocation) {
      if (invocation.getArguments().length == 1
          && String.valueOf(invocation.getArguments()[0])
              .matches("fail \\w*" + nameOf(invoker) + ".*")) {
        throw new RpcException("failed on purpose");
      }
      return invoker.invoke(invocation);
    }
  }
}
