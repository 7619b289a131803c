package io.covey.compat.internal.filter;

import static java.util.Objects.requireNonNull;

import io.covey.compat.internal.call.BridgedInvocation;
import io.covey.compat.internal.call.InvokerView;
import io.covey.compat.internal.call.Results;
import io.covey.compat.internal.call.Waiting;
import io.covey.internal.call.CallContext;
import io.covey.internal.call.CallRecord;
import io.covey.internal.text.Text;
import io.covey.rpc.FailureKind;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.dubbo.rpc.BaseFilter;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.Invoker;
import org.apache.dubbo.rpc.ListenableFilter;
import org.apache.dubbo.rpc.Result;
import org.jspecify.annotations.Nullable;

/**
 * Dubbo's filters that follow each other, as one of Covey's. They share one invocation and one
 * result, and their listeners are told when all of them have returned, innermost first.
 */
class FilterChain implements io.covey.rpc.Filter {
  private final List<BaseFilter> filters;

  FilterChain(List<BaseFilter> filters) {
    this.filters = List.copyOf(filters);
  }

  /** The chain of a consumer's {@code ClusterFilter}s. */
  static final class PerCall extends FilterChain implements io.covey.cluster.ClusterFilter {
    PerCall(List<BaseFilter> filters) {
      super(filters);
    }

    @Override
    public CompletableFuture<io.covey.rpc.Result> invokeAsync(
        io.covey.rpc.Invoker<?> next, io.covey.rpc.Invocation call) {
      return Results.toCaller(this, () -> run(next, call, Waiting.AT_ONCE));
    }
  }

  @Override
  public CompletableFuture<io.covey.rpc.Result> invokeAsync(
      io.covey.rpc.Invoker<?> next, io.covey.rpc.Invocation call) {
    CallRecord.Overlap overlap = requireNonNull(call.step()).record().overlap();
    if (overlap == CallRecord.Overlap.RACING && Results.blocks(call)) {
      // As on Dubbo, each fork has a thread on which its filters wait.
      CallContext context = CallContext.current();
      return CompletableFuture.supplyAsync(
              () -> context.get(() -> attempt(next, call, Waiting.AT_ONCE)),
              call.scope().callbacks())
          .thenCompose(Function.identity());
    }
    return attempt(
        next, call, overlap == CallRecord.Overlap.NONE ? Waiting.AT_ONCE : Waiting.WHEN_READ);
  }

  /**
   * As on Dubbo, a strategy may retry when a consumer's filter turns an attempt down without a
   * code.
   */
  private CompletableFuture<io.covey.rpc.Result> attempt(
      io.covey.rpc.Invoker<?> next, io.covey.rpc.Invocation call, Waiting waiting) {
    return Results.toCovey(
        this,
        () -> {
          try {
            return run(next, call, waiting);
          } catch (RuntimeException e) {
            boolean unsent =
                call.getRemoteAddress() == null
                    && requireNonNull(call.step()).record().stage() == CallRecord.Stage.NEW;
            if (!unsent
                || (e instanceof io.covey.rpc.RpcException coded
                    && coded.getCode() != io.covey.rpc.RpcException.UNKNOWN_EXCEPTION)) {
              throw e;
            }
            throw new io.covey.rpc.RpcException(
                io.covey.rpc.RpcException.UNKNOWN_EXCEPTION,
                FailureKind.REFUSED,
                "a filter threw " + Text.printable(e),
                e);
          }
        });
  }

  final Result run(io.covey.rpc.Invoker<?> next, io.covey.rpc.Invocation call, Waiting waiting) {
    Invoker<?> last = InvokerView.of(next, call, waiting);
    var invocation = new BridgedInvocation(call, last);
    Result result = from(0, next, last).invoke(invocation);
    if (filters.stream()
        .noneMatch(
            filter ->
                filter instanceof BaseFilter.Listener || filter instanceof ListenableFilter)) {
      return result;
    }
    return result.whenCompleteWithContext(
        (response, failure) -> {
          try {
            for (int i = filters.size() - 1; i >= 0; i--) {
              tell(filters.get(i), response, failure, last, invocation);
            }
          } finally {
            filters.forEach(filter -> forget(filter, invocation));
          }
        });
  }

  /** The invoker that runs the filters from this position on. */
  private <T> Invoker<?> from(int position, io.covey.rpc.Invoker<T> next, Invoker<?> last) {
    if (position == filters.size()) {
      return last;
    }
    BaseFilter filter = filters.get(position);
    return new InvokerView<T>(next) {
      @Override
      public Result invoke(Invocation invocation) {
        try {
          return requireNonNull(
              filter.invoke(from(position + 1, next, last), invocation),
              () -> filter.getClass().getName() + " returned no result");
        } catch (RuntimeException e) {
          try {
            tell(filter, null, e, last, invocation);
          } finally {
            forget(filter, invocation);
          }
          throw e;
        }
      }
    };
  }

  private static void tell(
      BaseFilter filter,
      @Nullable Result result,
      @Nullable Throwable failure,
      Invoker<?> invoker,
      Invocation invocation) {
    Object told =
        filter instanceof ListenableFilter listenable ? listenable.listener(invocation) : filter;
    if (told instanceof BaseFilter.Listener listener) {
      if (failure == null) {
        listener.onResponse(requireNonNull(result), invoker, invocation);
      } else {
        listener.onError(failure, invoker, invocation);
      }
    }
  }

  private static void forget(BaseFilter filter, Invocation invocation) {
    if (filter instanceof ListenableFilter listenable) {
      listenable.removeListener(invocation);
    }
  }

  @Override
  public String toString() {
    return filters.stream()
        .map(filter -> filter.getClass().getName())
        .collect(Collectors.joining(", "));
  }
}
