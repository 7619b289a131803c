package org.apache.dubbo.rpc;

/** What {@link Filter} and {@code ClusterFilter} have in common. One instance serves all calls. */
public interface BaseFilter {
  /** Passes the call on with {@link Invoker#invoke}, or answers in its place. */
  Result invoke(Invoker<?> invoker, Invocation invocation) throws RpcException;

  /** Implemented beside a filter to be told how each call ended. A throw fails the call. */
  interface Listener {
    /** There is a result, which may hold a business exception. */
    void onResponse(Result result, Invoker<?> invoker, Invocation invocation);

    void onError(Throwable failure, Invoker<?> invoker, Invocation invocation);
  }
}
