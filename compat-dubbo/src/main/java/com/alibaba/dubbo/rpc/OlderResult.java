package com.alibaba.dubbo.rpc;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A result for an older filter, which may cast it to {@link RpcResult} and change it. */
final class OlderResult extends RpcResult {
  private static final long serialVersionUID = 1;

  final org.apache.dubbo.rpc.Result newer;

  OlderResult(org.apache.dubbo.rpc.Result newer) {
    this.newer = newer;
  }

  @Override
  public @Nullable Object getValue() {
    return newer.getValue();
  }

  @Override
  public void setValue(@Nullable Object value) {
    newer.setValue(value);
  }

  @Override
  public @Nullable Throwable getException() {
    return newer.getException();
  }

  @Override
  public void setException(@Nullable Throwable exception) {
    newer.setException(exception);
  }

  @Override
  public Map<String, Object> getObjectAttachments() {
    return newer.getObjectAttachments();
  }

  @Override
  public void setObjectAttachments(@Nullable Map<String, Object> attachments) {
    newer.setObjectAttachments(attachments);
  }

  @Override
  public <U> CompletableFuture<U> thenApply(
      Function<org.apache.dubbo.rpc.Result, ? extends U> function) {
    return newer.thenApply(function);
  }

  @Override
  public org.apache.dubbo.rpc.Result get() throws InterruptedException, ExecutionException {
    return newer.get();
  }

  @Override
  public org.apache.dubbo.rpc.Result get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return newer.get(timeout, unit);
  }

  @Override
  public org.apache.dubbo.rpc.Result whenCompleteWithContext(
      BiConsumer<org.apache.dubbo.rpc.@Nullable Result, @Nullable Throwable> action) {
    newer.whenCompleteWithContext(action);
    return this;
  }
}
