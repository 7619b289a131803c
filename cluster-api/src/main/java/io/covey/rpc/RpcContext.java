package io.covey.rpc;

import static java.util.Objects.requireNonNull;

import io.covey.internal.call.ThreadContext;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What travels beside a call's arguments and result, as the current thread sees it. Each accessor
 * returns a view that only this thread may use.
 *
 * <pre>{@code
 * RpcContext.getClientAttachment().setAttachment("tenant", "blue");
 * orders.find(42);
 * }</pre>
 */
public final class RpcContext {
  private final Supplier<Map<String, Object>> attachments;

  private RpcContext(Supplier<Map<String, Object>> attachments) {
    this.attachments = attachments;
  }

  /** Attachments for this thread's next call, which takes them all and sends them each attempt. */
  public static RpcContext getClientAttachment() {
    return new RpcContext(ThreadContext.current()::outgoing);
  }

  /** The attachments of the last reply that this thread got. Read-only. */
  public static RpcContext getClientResponseContext() {
    return new RpcContext(ThreadContext.current()::lastReply);
  }

  /**
   * The attachments of the request that this thread is serving; empty if there is none. Read-only.
   * Nested calls pass them on, except those that describe one hop, such as {@code timeout}.
   */
  public static RpcContext getServerAttachment() {
    return new RpcContext(ThreadContext.current()::incoming);
  }

  /**
   * Attachments for the reply to the request that this thread is serving. A method that returns a
   * future may keep this view and use it from another thread until the future completes.
   */
  public static RpcContext getServerResponseContext() {
    Map<String, Object> reply = ThreadContext.current().reply();
    return new RpcContext(() -> reply);
  }

  /** Who is calling, and the future of this thread's last call. */
  public static ServiceContext getServiceContext() {
    return new ServiceContext(ThreadContext.current());
  }

  /** Sets an attachment; null removes it. */
  public RpcContext setAttachment(String key, @Nullable Object value) {
    if (value == null) {
      return removeAttachment(key);
    }
    attachments.get().put(requireNonNull(key, "key"), value);
    return this;
  }

  /** The same as {@link #setAttachment}, under Dubbo's other name for it. */
  public RpcContext setObjectAttachment(String key, @Nullable Object value) {
    return setAttachment(key, value);
  }

  public RpcContext removeAttachment(String key) {
    attachments.get().remove(key);
    return this;
  }

  public void clearAttachments() {
    attachments.get().clear();
  }

  /** The attachment as text. */
  public @Nullable String getAttachment(String key) {
    return Objects.toString(getObjectAttachment(key), null);
  }

  public @Nullable Object getObjectAttachment(String key) {
    return attachments.get().get(key);
  }

  /** An unmodifiable copy of all attachments. */
  public Map<String, Object> getObjectAttachments() {
    return Map.copyOf(attachments.get());
  }
}
