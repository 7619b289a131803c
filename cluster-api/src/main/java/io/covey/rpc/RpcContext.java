package io.covey.rpc;

import static java.util.Objects.requireNonNull;

import io.covey.internal.call.Attachments;
import io.covey.internal.call.CallContext;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executor;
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

  /** Shows through where {@link #attachments} has no value. */
  private final Map<String, Object> beneath;

  private RpcContext(Supplier<Map<String, Object>> attachments) {
    this(attachments, Map.of());
  }

  private RpcContext(Supplier<Map<String, Object>> attachments, Map<String, Object> beneath) {
    this.attachments = attachments;
    this.beneath = beneath;
  }

  /** Dubbo 2's view: writes go to the next call, and reads also see the request being served. */
  public static RpcContext getContext() {
    CallContext thread = CallContext.current();
    return new RpcContext(thread::outgoing, thread.incoming());
  }

  /**
   * Dubbo 2's view: writes go to the reply being made, and reads also see the last one received.
   */
  public static RpcContext getServerContext() {
    CallContext thread = CallContext.current();
    Map<String, Object> reply = thread.reply();
    return new RpcContext(() -> reply, thread.lastReply());
  }

  /** Attachments for this thread's next call, which takes them all and sends them each attempt. */
  public static RpcContext getClientAttachment() {
    return new RpcContext(CallContext.current()::outgoing);
  }

  /** The attachments of the last reply that this thread got. Read-only. */
  public static RpcContext getClientResponseContext() {
    return new RpcContext(CallContext.current()::lastReply);
  }

  /**
   * The attachments of the request that this thread is serving; empty if there is none. Read-only.
   * Nested calls pass them on, except those that describe one hop, such as {@code timeout}.
   */
  public static RpcContext getServerAttachment() {
    return new RpcContext(CallContext.current()::incoming);
  }

  /**
   * Attachments for the reply to the request that this thread is serving. A method that returns a
   * future may keep this view and use it from another thread until the future completes.
   */
  public static RpcContext getServerResponseContext() {
    Map<String, Object> reply = CallContext.current().reply();
    return new RpcContext(() -> reply);
  }

  /** Who is calling, and the future of this thread's last call. */
  public static ServiceContext getServiceContext() {
    return new ServiceContext(CallContext.current());
  }

  /**
   * Gives a tag to every call that this thread makes until the scope is closed. The tag goes on to
   * the calls that providers make for those, and to the continuations of their futures.
   *
   * <pre>{@code
   * try (var lane = RpcContext.withTag("canary")) {
   *   orders.place(order);
   * }
   * }</pre>
   */
  public static Scope withTag(String tag) {
    CallContext outer =
        CallContext.current().withScoped(Map.of(Attachments.SCOPED_TAG, tag)).install();
    return outer::install;
  }

  /** An executor whose tasks see the tag and the request of the thread that submitted them. */
  public static Executor propagating(Executor executor) {
    return task -> {
      CallContext context = CallContext.current().continuation();
      executor.execute(() -> context.run(task));
    };
  }

  /** Ends what {@link #withTag} began. Close it on the same thread. Only Covey implements it. */
  public interface Scope extends AutoCloseable {
    @Override
    void close();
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

  /** Removes an attachment, if it is there. A read-only view throws. */
  public RpcContext removeAttachment(String key) {
    attachments.get().remove(key);
    return this;
  }

  /** Removes all attachments. A read-only view throws. */
  public void clearAttachments() {
    attachments.get().clear();
  }

  /** The attachment as text. */
  public @Nullable String getAttachment(String key) {
    return Objects.toString(getObjectAttachment(key), null);
  }

  /** The attachment, or null. */
  public @Nullable Object getObjectAttachment(String key) {
    Object value = attachments.get().get(key);
    return value == null ? beneath.get(key) : value;
  }

  /** An unmodifiable copy of all attachments. */
  public Map<String, Object> getObjectAttachments() {
    return Map.copyOf(Attachments.merge(beneath, attachments.get()));
  }
}
