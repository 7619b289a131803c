package org.apache.dubbo.rpc;

import io.covey.compat.internal.call.TextAttachments;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.dubbo.common.utils.StringUtils;
import org.jspecify.annotations.Nullable;

/** One call. Changes count for whatever it is passed on to. Not thread-safe. */
public interface Invocation {
  @Nullable String getServiceName();

  /** {@code [group/]interface[:version]}. */
  @Nullable String getTargetServiceUniqueName();

  @Nullable String getProtocolServiceKey();

  /** On a consumer, that of a generic call is {@code $invoke}. */
  String getMethodName();

  Class<?>[] getParameterTypes();

  /** The array itself, in which arguments can be replaced. */
  @Nullable Object[] getArguments();

  @Nullable Invoker<?> getInvoker();

  /** What travels with the call. Changes write through. */
  Map<String, Object> getObjectAttachments();

  /** What extensions keep for the call, with all its attempts. It is never sent. */
  Map<Object, Object> getAttributes();

  /** The providers that a strategy has called with it. */
  List<Invoker<?>> getInvokedInvokers();

  void addInvokedInvoker(Invoker<?> invoker);

  /** The attachments that are text. Changes write through. */
  default Map<String, String> getAttachments() {
    return new TextAttachments(getObjectAttachments());
  }

  default Map<String, Object> copyObjectAttachments() {
    return new HashMap<>(getObjectAttachments());
  }

  default void foreachAttachment(Consumer<Map.Entry<String, Object>> action) {
    getObjectAttachments().entrySet().forEach(action);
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

  default void setAttachmentIfAbsent(String key, @Nullable String value) {
    setObjectAttachmentIfAbsent(key, value);
  }

  default void setAttachmentIfAbsent(String key, @Nullable Object value) {
    setObjectAttachmentIfAbsent(key, value);
  }

  default void setObjectAttachmentIfAbsent(String key, @Nullable Object value) {
    getObjectAttachments().computeIfAbsent(key, same -> value);
  }

  /** Sets one of the {@link #getAttributes}. */
  default @Nullable Object put(Object key, @Nullable Object value) {
    return getAttributes().put(key, value);
  }

  default @Nullable Object get(Object key) {
    return getAttributes().get(key);
  }
}
