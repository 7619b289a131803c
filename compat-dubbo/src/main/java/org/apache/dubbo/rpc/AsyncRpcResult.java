package org.apache.dubbo.rpc;

import io.covey.compat.internal.call.Failures;
import io.covey.internal.call.CallContext;
import io.covey.internal.call.Futures;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The result of a call that may still be pending. Until it has ended it reads as empty, and setting
 * a value or an exception ends it.
 */
public class AsyncRpcResult implements Result {
  private static final long serialVersionUID = 1;

  private final transient @Nullable Invocation invocation;
  private transient CompletableFuture<AppResponse> response;

  public AsyncRpcResult(CompletableFuture<AppResponse> response, @Nullable Invocation invocation) {
    this.response = response;
    this.invocation = invocation;
  }

  public static AsyncRpcResult newDefaultAsyncResult(
      AppResponse response, @Nullable Invocation invocation) {
    return new AsyncRpcResult(CompletableFuture.completedFuture(response), invocation);
  }

  public static AsyncRpcResult newDefaultAsyncResult(@Nullable Invocation invocation) {
    return newDefaultAsyncResult(null, null, invocation);
  }

  public static AsyncRpcResult newDefaultAsyncResult(
      @Nullable Object value, @Nullable Invocation invocation) {
    return newDefaultAsyncResult(value, null, invocation);
  }

  public static AsyncRpcResult newDefaultAsyncResult(
      @Nullable Throwable exception, @Nullable Invocation invocation) {
    return newDefaultAsyncResult(null, exception, invocation);
  }

  /** A business exception if one is given, else the value. */
  public static AsyncRpcResult newDefaultAsyncResult(
      @Nullable Object value, @Nullable Throwable exception, @Nullable Invocation invocation) {
    return newDefaultAsyncResult(
        exception == null ? new AppResponse(value) : new AppResponse(exception), invocation);
  }

  public CompletableFuture<AppResponse> getResponseFuture() {
    return response;
  }

  public void setResponseFuture(CompletableFuture<AppResponse> response) {
    this.response = response;
  }

  /**
   * The result as it is now.
   *
   * @throws RpcException if the call has failed
   */
  public Result getAppResponse() {
    try {
      return response.getNow(new AppResponse());
    } catch (CompletionException | CancellationException e) {
      throw Failures.toDubbo(io.covey.rpc.RpcException.from(e));
    }
  }

  @Override
  public @Nullable Object getValue() {
    return getAppResponse().getValue();
  }

  @Override
  public void setValue(@Nullable Object value) {
    change(result -> result.setValue(value));
  }

  @Override
  public @Nullable Throwable getException() {
    return getAppResponse().getException();
  }

  @Override
  public void setException(@Nullable Throwable exception) {
    change(result -> result.setException(exception));
  }

  private void change(Consumer<Result> change) {
    var current = (AppResponse) getAppResponse();
    change.accept(current);
    if (!response.complete(current)) {
      change.accept(getAppResponse()); // The reply may have come meanwhile.
    }
  }

  @Override
  public Map<String, Object> getObjectAttachments() {
    return getAppResponse().getObjectAttachments();
  }

  @Override
  public void setObjectAttachments(@Nullable Map<String, Object> attachments) {
    getAppResponse().setObjectAttachments(attachments);
  }

  /** For a method that returns a future, that is a future too. */
  @Override
  public @Nullable Object recreate() throws Throwable {
    if (invocation instanceof RpcInvocation own && own.getInvokeMode() == InvokeMode.FUTURE) {
      return response.thenCompose(
          ended ->
              ended.getException() == null
                  ? CompletableFuture.completedFuture(ended.getValue())
                  : CompletableFuture.failedFuture(ended.getException()));
    }
    return getAppResponse().recreate();
  }

  @Override
  public Result whenCompleteWithContext(BiConsumer<@Nullable Result, @Nullable Throwable> action) {
    CallContext context = CallContext.current();
    response =
        response.whenComplete(
            (result, failure) ->
                context.run(
                    () -> action.accept(result, failure == null ? null : Futures.unwrap(failure))));
    return this;
  }

  @Override
  public <U> CompletableFuture<U> thenApply(Function<Result, ? extends U> function) {
    return response.thenApply(function);
  }

  @Override
  public Result get() throws InterruptedException, ExecutionException {
    return response.get();
  }

  @Override
  public Result get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return response.get(timeout, unit);
  }
}
