package io.covey.compat.internal.cluster;

import static java.util.Objects.requireNonNull;

import io.covey.compat.internal.call.BridgedInvocation;
import io.covey.compat.internal.call.CallFacts;
import io.covey.compat.internal.call.InvokerView;
import io.covey.compat.internal.call.Results;
import io.covey.compat.internal.call.Waiting;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.cluster.LoadBalance;
import org.apache.dubbo.rpc.cluster.interceptor.ClusterInterceptor;
import org.apache.dubbo.rpc.cluster.support.AbstractClusterInvoker;
import org.jspecify.annotations.Nullable;

/** One of Dubbo's interceptors as Covey's. */
public record AdaptedInterceptor(ClusterInterceptor interceptor)
    implements io.covey.cluster.ClusterInterceptor {
  @Override
  public CompletableFuture<io.covey.rpc.Result> intercept(
      io.covey.rpc.Invoker<?> next, io.covey.rpc.Invocation call) {
    io.covey.cluster.Directory<?> directory = requireNonNull(CallFacts.of(call).directory());
    AbstractClusterInvoker<?> rest =
        new Rest<>(directory, InvokerView.of(next, call, Waiting.AT_ONCE));
    return Results.toCaller(
        interceptor.getClass(), () -> run(rest, new BridgedInvocation(call, rest)));
  }

  private Result run(AbstractClusterInvoker<?> rest, Invocation invocation) {
    Result result;
    try {
      interceptor.before(rest, invocation);
      result = interceptor.intercept(rest, invocation);
    } catch (RuntimeException e) {
      tell(null, e, rest, invocation);
      throw e;
    } finally {
      interceptor.after(rest, invocation);
    }
    return result.whenCompleteWithContext(
        (response, failure) -> tell(response, failure, rest, invocation));
  }

  private void tell(
      @Nullable Result result,
      @Nullable Throwable failure,
      AbstractClusterInvoker<?> rest,
      Invocation invocation) {
    if (interceptor instanceof ClusterInterceptor.Listener listener) {
      if (failure == null) {
        listener.onMessage(requireNonNull(result), rest, invocation);
      } else {
        listener.onError(failure, rest, invocation);
      }
    }
  }

  /** The rest of a call's way, in the shape that an interceptor is given. */
  private static final class Rest<T> extends AbstractClusterInvoker<T> {
    private final Invoker<?> next;

    Rest(io.covey.cluster.Directory<T> directory, Invoker<?> next) {
      super(new DirectoryView<>(directory));
      this.next = next;
    }

    @Override
    public Result invoke(Invocation invocation) {
      return next.invoke(invocation);
    }

    @Override
    protected Result doInvoke(
        Invocation invocation, List<Invoker<T>> invokers, LoadBalance loadbalance) {
      return invoke(invocation);
    }
  }
}
