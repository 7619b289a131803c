package io.covey.cluster.strategy;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.Directory;
import io.covey.cluster.LoadBalance;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.internal.call.CallContext;
import io.covey.internal.call.CallStep;
import io.covey.internal.call.Futures;
import io.covey.internal.layer.BlockingCalls;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * The base of a strategy in Dubbo's blocking style. For a blocking call, {@link #doInvoke} runs on
 * the caller's thread. For an asynchronous one it holds one of a limited number of threads, which a
 * strategy on {@link AsyncClusterInvoker} does not.
 *
 * @param <T> the service interface
 */
public abstract class AbstractClusterInvoker<T> extends AsyncClusterInvoker<T> {
  private final BlockingCalls threads;

  /** Takes the directory that was passed to {@link AbstractCluster#doJoin}. */
  public AbstractClusterInvoker(Directory<T> directory) {
    super(directory);
    threads =
        new BlockingCalls(SnapshotDirectory.of(directory).environment(), getClass().getName());
  }

  /**
   * Makes one call and waits for it. It is called on many threads at once.
   *
   * @param invokers the providers that routing allows; unmodifiable and not empty
   * @throws RpcException if the call fails
   */
  protected abstract Result doInvoke(
      Invocation invocation, List<Invoker<T>> invokers, LoadBalance loadbalance);

  @Override
  protected final CompletableFuture<Result> doInvokeAsync(Invocation invocation) {
    if (invocation.mayBlock()) {
      return run(invocation);
    }
    invocation.arguments().freeze(invocation.scope().codec());
    CallStep step = invocation.step();
    CallContext context = (step == null ? CallContext.current() : step.context()).continuation();
    return threads.run(invocation, () -> context.get(() -> run(invocation)));
  }

  private CompletableFuture<Result> run(Invocation invocation) {
    return Futures.guard(
        () -> {
          Result result = doInvoke(invocation, list(invocation), getLoadBalance(invocation));
          return CompletableFuture.completedFuture(
              requireNonNull(result, () -> getClass().getName() + ".doInvoke returned null"));
        });
  }

  /**
   * Makes one attempt and waits for it.
   *
   * @throws RpcException if it fails
   */
  protected Result invokeWithContext(Invoker<T> invoker, Invocation invocation) {
    return invoker.invoke(invocation);
  }

  /** The same as {@link #invokeWithContext}: an invocation needs no help to change threads. */
  protected Result invokeWithContextAsync(Invoker<T> invoker, Invocation invocation, URL consumer) {
    return invoker.invoke(invocation);
  }
}
