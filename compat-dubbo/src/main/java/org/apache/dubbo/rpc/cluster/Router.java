package org.apache.dubbo.rpc.cluster;

import java.util.List;
import org.apache.dubbo.common.URL;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.RpcException;
import org.apache.dubbo.rpc.cluster.router.RouterResult;
import org.jspecify.annotations.Nullable;

/** Narrows the providers of a call. It runs for every attempt, after the built-in routers. */
public interface Router extends Comparable<Router> {
  int DEFAULT_PRIORITY = Integer.MAX_VALUE;

  @Nullable URL getUrl();

  /** Returns those that may take the call. A router overrides this method or the other. */
  default <T> List<Invoker<T>> route(List<Invoker<T>> invokers, URL url, Invocation invocation)
      throws RpcException {
    return invokers;
  }

  /** The same, and it can keep later routers from running. */
  default <T> RouterResult<Invoker<T>> route(
      List<Invoker<T>> invokers, URL url, Invocation invocation, boolean explain)
      throws RpcException {
    return new RouterResult<>(route(invokers, url, invocation));
  }

  /** Told all providers, before the first call that is routed after they have changed. */
  default <T> void notify(List<Invoker<T>> invokers) {}

  /** For the router's own use, as on Dubbo. */
  boolean isRuntime();

  /** For the router's own use, as on Dubbo. */
  boolean isForce();

  /** Lower runs first. */
  int getPriority();

  /** The reference has been closed. */
  default void stop() {}

  @Override
  default int compareTo(Router other) {
    return Integer.compare(getPriority(), other.getPriority());
  }
}
