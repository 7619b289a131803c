package org.apache.dubbo.rpc.cluster.interceptor;

import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.RpcException;
import org.apache.dubbo.rpc.cluster.support.AbstractClusterInvoker;

/**
 * Wraps a whole call. It applies if it has {@code Activate} or is named in {@code
 * reference.interceptor}.
 */
public interface ClusterInterceptor {
  void before(AbstractClusterInvoker<?> next, Invocation invocation);

  /** Runs whatever happened: when a blocking call has ended, or an asynchronous one has started. */
  void after(AbstractClusterInvoker<?> next, Invocation invocation);

  default Result intercept(AbstractClusterInvoker<?> next, Invocation invocation)
      throws RpcException {
    return next.invoke(invocation);
  }

  /** Implemented beside {@link ClusterInterceptor} to be told how each call ended. */
  interface Listener {
    void onMessage(Result result, AbstractClusterInvoker<?> next, Invocation invocation);

    void onError(Throwable failure, AbstractClusterInvoker<?> next, Invocation invocation);
  }
}
