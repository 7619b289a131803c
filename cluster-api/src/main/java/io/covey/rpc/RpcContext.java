package io.covey.rpc;

import io.covey.internal.call.AttachmentStore;
import io.covey.internal.call.Attachments;
import io.covey.internal.call.CallContext;
import io.covey.internal.call.CallRecord;
import io.covey.internal.call.ServedRequest;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * What travels beside a call's arguments and result.
 *
 * <pre>{@code
 * RpcContext.getClientAttachment().setAttachment("tenant", "blue");
 * orders.find(42);
 * }</pre>
 *
 * <p>A context belongs to its call. A filter, interceptor, strategy, mock or service reads and
 * changes the context of the call that it is in, and nothing of that stays on the thread. Each
 * accessor returns a view of the context that is current then, so ask again for each call.
 */
public final class RpcContext {
  private final CallContext context;
  private final AttachmentView attachments;

  private RpcContext(CallContext context, AttachmentView attachments) {
    this.context = context;
    this.attachments = attachments;
  }

  /** Dubbo 2's view: writes go to the next call, and reads also see the request being served. */
  public static RpcContext getContext() {
    CallContext context = CallContext.current();
    return new RpcContext(context, outgoing(context).over(incoming(context).reader()));
  }

  /**
   * Dubbo 2's view: writes go to the reply being made, and reads also see the last one received.
   */
  public static RpcContext getServerContext() {
    CallContext context = CallContext.current();
    Map<String, Object> received = lastReply(context);
    return new RpcContext(context, reply(context).over(() -> received));
  }

  /**
   * Attachments for the next call, which takes them all and sends them with each attempt. In a
   * consumer's extension, the view also shows the call that is being made, and passing that on
   * counts as the next call.
   */
  public static RpcContext getClientAttachment() {
    CallContext context = CallContext.current();
    return new RpcContext(context, outgoing(context));
  }

  /** The attachments of the reply to the last call. Read-only. */
  public static RpcContext getClientResponseContext() {
    CallContext context = CallContext.current();
    return new RpcContext(context, AttachmentView.readOnly(() -> lastReply(context)));
  }

  /**
   * The attachments of the request being served; outside one it is empty, and writes go nowhere.
   * Nested calls pass them on with any changes, except those that describe one hop, such as {@code
   * timeout}.
   */
  public static RpcContext getServerAttachment() {
    CallContext context = CallContext.current();
    return new RpcContext(context, incoming(context));
  }

  /**
   * Attachments for the reply to the request being served. A method that returns a future may keep
   * this view and use it from another thread until the future completes.
   */
  public static RpcContext getServerResponseContext() {
    CallContext context = CallContext.current();
    return new RpcContext(context, reply(context));
  }

  /** Who is calling or was called, and the future of the last call. */
  public static ServiceContext getServiceContext() {
    return new ServiceContext(CallContext.current());
  }

  /**
   * Forgets the attachments that wait for the next call, and what is known of the last one. In a
   * service or its filters, it also removes the request's attachments, so that nested calls do not
   * carry them. Covey needs no such clean-up after a call.
   */
  public static void removeContext() {
    CallContext.current().reset();
  }

  private static AttachmentView outgoing(CallContext context) {
    return new AttachmentView(context::outgoing, context::outgoing, context::changeOutgoing);
  }

  private static AttachmentView incoming(CallContext context) {
    ServedRequest served = context.served();
    return AttachmentView.of(served == null ? new AttachmentStore(Map.of()) : served.attachments());
  }

  private static AttachmentView reply(CallContext context) {
    ServedRequest served = context.served();
    return AttachmentView.of(served == null ? new AttachmentStore(Map.of()) : served.reply());
  }

  private static Map<String, Object> lastReply(CallContext context) {
    CallRecord last = context.lastCall();
    return last == null ? Map.of() : last.reply();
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
    return CallContext.current().addScoped(Map.of(Attachments.SCOPED_TAG, tag))::run;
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
    attachments.set(key, value);
    return this;
  }

  /** The same as {@link #setAttachment}, under Dubbo's other name for it. */
  public RpcContext setObjectAttachment(String key, @Nullable Object value) {
    return setAttachment(key, value);
  }

  /** Replaces the attachments that were set with these. */
  public RpcContext setAttachments(Map<String, ?> replacement) {
    var copy = new HashMap<String, @Nullable Object>(replacement); // It may be a view of these.
    attachments.clear();
    copy.forEach(attachments::set);
    return this;
  }

  /** Removes an attachment, if it is there. A read-only view throws. */
  public RpcContext removeAttachment(String key) {
    return setAttachment(key, null);
  }

  /** Removes all attachments. A read-only view throws. */
  public void clearAttachments() {
    attachments.clear();
  }

  /** The attachment as text. */
  public @Nullable String getAttachment(String key) {
    return Objects.toString(getObjectAttachment(key), null);
  }

  /** The attachment, or null. */
  public @Nullable Object getObjectAttachment(String key) {
    return attachments.reader().get().get(key);
  }

  /**
   * All attachments as text. It is a live view, whose {@code put}, {@code remove} and {@code clear}
   * change the attachments; copy it to keep what it holds.
   */
  public Map<String, String> getAttachments() {
    return attachments.asText();
  }

  /** An unmodifiable copy of all attachments. */
  public Map<String, Object> getObjectAttachments() {
    return Map.copyOf(attachments.reader().get());
  }

  /** See {@link ServiceContext#isProviderSide}. */
  public boolean isProviderSide() {
    return new ServiceContext(context).isProviderSide();
  }

  /** See {@link ServiceContext#isConsumerSide}. */
  public boolean isConsumerSide() {
    return new ServiceContext(context).isConsumerSide();
  }

  /** See {@link ServiceContext#getRemoteAddress}. */
  public @Nullable InetSocketAddress getRemoteAddress() {
    return new ServiceContext(context).getRemoteAddress();
  }

  /** See {@link ServiceContext#getRemoteHost}. */
  public @Nullable String getRemoteHost() {
    return new ServiceContext(context).getRemoteHost();
  }

  /** See {@link ServiceContext#getLocalAddress}. */
  public @Nullable InetSocketAddress getLocalAddress() {
    return new ServiceContext(context).getLocalAddress();
  }
}
