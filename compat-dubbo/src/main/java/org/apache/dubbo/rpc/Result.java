package org.apache.dubbo.rpc;

import io.covey.compat.internal.call.TextAttachments;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.dubbo.common.utils.StringUtils;
import org.jspecify.annotations.Nullable;

/** What the method returned or threw. Changes count for the caller. Not thread-safe. */
public interface Result extends Serializable {
  @Nullable Object getValue();

  void setValue(@Nullable Object value);

  @Nullable Throwable getException();

  void setException(@Nullable Throwable exception);

  default boolean hasException() {
    return getException() != null;
  }

  /** Returns the value, or throws the exception. */
  @Nullable Object recreate() throws Throwable;

  /** What travels with the reply. Changes write through. */
  Map<String, Object> getObjectAttachments();

  void setObjectAttachments(@Nullable Map<String, Object> attachments);

  /**
   * Runs the action, in the current {@link RpcContext}, when the call has ended and before its
   * caller is told.
   */
  Result whenCompleteWithContext(BiConsumer<@Nullable Result, @Nullable Throwable> action);

  <U> CompletableFuture<U> thenApply(Function<Result, ? extends U> function);

  /** Waits until the call has ended. */
  Result get() throws InterruptedException, ExecutionException;

  Result get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException;

  /** The attachments that are text. Changes write through. */
  default Map<String, String> getAttachments() {
    return new TextAttachments(getObjectAttachments());
  }

  default void setAttachments(@Nullable Map<String, String> attachments) {
    setObjectAttachments(attachments == null ? null : new HashMap<>(attachments));
  }

  default void addAttachments(@Nullable Map<String, String> more) {
    if (more != null) {
      more.forEach(this::setObjectAttachment);
    }
  }

  default void addObjectAttachments(@Nullable Map<String, Object> more) {
    if (more != null) {
      more.forEach(this::setObjectAttachment);
    }
  }

  /** Null unless it is text. */
  default @Nullable String getAttachment(String key) {
    return getAttachments().get(key);
  }

  default @Nullable String getAttachment(String key, @Nullable String defaultValue) {
    String value = getAttachment(key);
    return StringUtils.isEmpty(value) ? defaultValue : value;
  }

  default @Nullable Object getObjectAttachment(String key) {
    return getObjectAttachments().get(key);
  }

  default @Nullable Object getObjectAttachment(String key, @Nullable Object defaultValue) {
    return getObjectAttachments().getOrDefault(key, defaultValue);
  }

  default void setAttachment(String key, @Nullable String value) {
    setObjectAttachment(key, value);
  }

  default void setAttachment(String key, @Nullable Object value) {
    setObjectAttachment(key, value);
  }

  /** Null removes it. */
  default void setObjectAttachment(String key, @Nullable Object value) {
    getObjectAttachments().compute(key, (same, before) -> value);
  }
}
