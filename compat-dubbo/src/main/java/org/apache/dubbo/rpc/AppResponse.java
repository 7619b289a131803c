package org.apache.dubbo.rpc;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The result of a call that has ended. */
public class AppResponse implements Result {
  private static final long serialVersionUID = 1;

  private @Nullable Object value;
  private @Nullable Throwable exception;
  private Map<String, Object> attachments = new HashMap<>();

  public AppResponse() {}

  /** An empty result. */
  @SuppressWarnings("unused") // Without it, the invocation would be taken for the value.
  public AppResponse(Invocation invocation) {}

  public AppResponse(@Nullable Object value) {
    this.value = value;
  }

  public AppResponse(@Nullable Throwable exception) {
    this.exception = exception;
  }

  @Override
  public @Nullable Object getValue() {
    return value;
  }

  @Override
  public void setValue(@Nullable Object value) {
    this.value = value;
  }

  @Override
  public @Nullable Throwable getException() {
    return exception;
  }

  @Override
  public void setException(@Nullable Throwable exception) {
    this.exception = exception;
  }

  @Override
  public @Nullable Object recreate() throws Throwable {
    Throwable thrown = getException();
    if (thrown != null) {
      throw thrown;
    }
    return getValue();
  }

  @Override
  public Map<String, Object> getObjectAttachments() {
    return attachments;
  }

  @Override
  public void setObjectAttachments(@Nullable Map<String, Object> attachments) {
    this.attachments = attachments == null ? new HashMap<>() : attachments;
  }

  @Override
  public Result whenCompleteWithContext(BiConsumer<@Nullable Result, @Nullable Throwable> action) {
    action.accept(this, null);
    return this;
  }

  @Override
  public <U> CompletableFuture<U> thenApply(Function<Result, ? extends U> function) {
    return CompletableFuture.<Result>completedFuture(this).thenApply(function);
  }

  @Override
  public Result get() throws InterruptedException, ExecutionException {
    return this;
  }

  @Override
  public Result get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return this;
  }

  /** Removes the value, the exception and the attachments. */
  public void clear() {
    setValue(null);
    setException(null);
    setObjectAttachments(null);
  }

  @Override
  public String toString() {
    return "AppResponse [value=" + getValue() + ", exception=" + getException() + ']';
  }
}
