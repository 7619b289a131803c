package io.covey.cluster.strategy;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.Directory;
import io.covey.cluster.LoadBalance;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.Futures;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The base of a strategy in Dubbo's blocking style. For a blocking call, {@link #doInvoke} runs on
 * the caller's thread. For an asynchronous one it holds a thread of a bounded pool, which a
 * strategy on {@link AsyncClusterInvoker} does not.
 *
 * @param <T> the service interface
 */
public abstract class AbstractClusterInvoker<T> extends AsyncClusterInvoker<T> {
  private static final int MAX_WAITING = 10_000;

  private final AtomicInteger waiting = new AtomicInteger();

  /** Takes the directory that was passed to {@link AbstractCluster#doJoin}. */
  public AbstractClusterInvoker(Directory<T> directory) {
    super(directory);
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
    if (waiting.incrementAndGet() > MAX_WAITING) {
      waiting.decrementAndGet();
      throw new RpcException(
          RpcException.LIMIT_EXCEEDED_EXCEPTION,
          FailureKind.NOT_SENT,
          MAX_WAITING + " calls are waiting for a thread to run " + getClass().getName(),
          null);
    }
    invocation.arguments().freeze(invocation.scope().codec());
    var outcome = new CallFuture();
    invocation
        .runOn(null)
        .resume(
            () -> {
              waiting.decrementAndGet();
              outcome.when(run(invocation), outcome::settle);
            });
    return outcome;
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
