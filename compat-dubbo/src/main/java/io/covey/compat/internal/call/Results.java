package io.covey.compat.internal.call;

import static java.util.Objects.requireNonNull;

import io.covey.internal.call.Futures;
import io.covey.internal.call.SocketAddresses;
import io.covey.internal.call.WaitingCaller;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.apache.dubbo.rpc.AppResponse;
import org.apache.dubbo.rpc.AsyncRpcResult;
import org.apache.dubbo.rpc.Invocation;
import org.apache.dubbo.rpc.InvokeMode;
import org.apache.dubbo.rpc.Result;
import org.apache.dubbo.rpc.RpcException;
import org.apache.dubbo.rpc.service.GenericException;
import org.jspecify.annotations.Nullable;

/** Takes outcomes from one API to the other. */
public final class Results {
  private Results() {}

  /** Makes a call as Dubbo's invokers do: a failure that is known on return is thrown. */
  public static Result call(
      io.covey.rpc.Invoker<?> invoker,
      io.covey.rpc.Invocation call,
      Invocation shown,
      Waiting waiting) {
    boolean blocking = blocks(call) && !"true".equals(call.getAttachment("async"));
    CompletableFuture<io.covey.rpc.Result> outcome;
    if (blocking && waiting == Waiting.AT_ONCE) {
      var caller = new WaitingCaller(call.scope().callbacks());
      outcome = Futures.invoke(invoker, call.runOn(caller));
      caller.awaitIfBlocking(outcome);
    } else {
      outcome = Futures.invoke(invoker, call);
    }
    if (outcome.isDone()) {
      return AsyncRpcResult.newDefaultAsyncResult(ended(outcome), shown);
    }
    var response = new CompletableFuture<AppResponse>();
    outcome.handle(
        (result, failure) ->
            failure == null
                ? response.complete(new Received(result))
                : response.completeExceptionally(Failures.forCaller(Futures.unwrap(failure))));
    return blocking ? new AwaitedWhenRead(response, shown) : new AsyncRpcResult(response, shown);
  }

  /** Whether the call's caller waits for it. */
  public static boolean blocks(io.covey.rpc.Invocation call) {
    return CallFacts.of(call).mode(call) == InvokeMode.SYNC;
  }

  private static AppResponse ended(CompletableFuture<io.covey.rpc.Result> outcome) {
    try {
      return new Received(outcome.join());
    } catch (CompletionException | CancellationException e) {
      throw Futures.unwrap(e) instanceof RuntimeException own
              && !(own instanceof io.covey.rpc.RpcException || own instanceof CancellationException)
          ? own
          : Failures.toDubbo(io.covey.rpc.RpcException.from(e));
    }
  }

  /** What Dubbo's code returns or throws, as Covey's future. */
  public static CompletableFuture<io.covey.rpc.Result> toCovey(
      Object author, Supplier<@Nullable Result> code) {
    return Futures.guard(
        () -> {
          Result result = requireNonNull(code.get(), () -> author + " returned no result");
          return result instanceof AsyncRpcResult async
              ? async.getResponseFuture().thenApply(Results::finished)
              : result.thenApply(Results::finished);
        });
  }

  /**
   * The same, for code above the strategy. On Dubbo, an exception of its own reaches the caller as
   * itself.
   */
  public static CompletableFuture<io.covey.rpc.Result> toCaller(
      Object author, Supplier<@Nullable Result> code) {
    return toCovey(author, code)
        .exceptionallyCompose(
            failure ->
                Futures.unwrap(failure) instanceof RuntimeException own
                        && !(own instanceof io.covey.rpc.RpcException)
                    ? CompletableFuture.completedFuture(io.covey.rpc.Result.ofException(own))
                    : CompletableFuture.failedFuture(failure));
  }

  private static io.covey.rpc.Result finished(Result result) {
    Throwable thrown = result.getException();
    io.covey.rpc.Result own =
        thrown == null
            ? io.covey.rpc.Result.of(result.getValue())
            : io.covey.rpc.Result.ofException(
                thrown instanceof GenericException told ? Failures.toCovey(told) : thrown);
    SocketAddresses provider = result instanceof Received received ? received.provider : null;
    return (provider == null ? own : own.from(provider))
        .withAttachments(result.getObjectAttachments());
  }

  /** A result that Covey gave, which remembers who answered. */
  private static final class Received extends AppResponse {
    private static final long serialVersionUID = 1;

    final transient @Nullable SocketAddresses provider;

    Received(io.covey.rpc.Result result) {
      Throwable thrown = result.getException();
      provider = result.answeredBy();
      setValue(result.getValue());
      setException(thrown == null ? null : Failures.forCaller(thrown));
      getObjectAttachments().putAll(result.getAttachments());
    }
  }

  /** Code that was written for blocking calls must not find its result empty. */
  private static final class AwaitedWhenRead extends AsyncRpcResult {
    private static final long serialVersionUID = 1;

    AwaitedWhenRead(CompletableFuture<AppResponse> response, Invocation invocation) {
      super(response, invocation);
    }

    @Override
    public Result getAppResponse() {
      try {
        return get();
      } catch (ExecutionException e) {
        throw Failures.toDubbo(io.covey.rpc.RpcException.from(e));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new RpcException("Interrupted while waiting for the call", e);
      }
    }
  }
}
