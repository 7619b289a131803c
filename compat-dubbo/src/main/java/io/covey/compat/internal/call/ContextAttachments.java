package io.covey.compat.internal.call;

import io.covey.internal.call.AttachmentStore;
import io.covey.internal.call.Attachments;
import io.covey.internal.call.CallContext;
import io.covey.internal.call.CallRecord;
import io.covey.internal.call.ServedRequest;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One of a context's sets of attachments, as the map that Dubbo's {@code RpcContext} hands out. */
public final class ContextAttachments extends WritingThrough<Object> {
  /**
   * What Dubbo hides from a service, so that code which copies its context to another call leaves
   * it behind.
   */
  private static final List<String> OF_THE_WIRE =
      List.of(
          "path",
          "interface",
          "group",
          "version",
          "dubbo",
          "token",
          "timeout",
          "_TO",
          "async",
          "return",
          "dubbo.tag",
          "dubbo.force.tag");

  private final Supplier<Map<String, Object>> reader;
  private final Consumer<Map<String, ?>> writer;

  private ContextAttachments(
      Supplier<Map<String, Object>> reader, Consumer<Map<String, ?>> writer) {
    this.reader = reader;
    this.writer = writer;
  }

  private ContextAttachments(AttachmentStore store) {
    this(store::get, store::change);
  }

  public static ContextAttachments outgoing(CallContext context) {
    return new ContextAttachments(context::outgoing, context::changeOutgoing);
  }

  /**
   * Outside a request, what is written stays with the thread and goes with its every call, as on
   * Dubbo.
   */
  public static ContextAttachments incoming(CallContext context) {
    ServedRequest served = context.served();
    return served != null
        ? new ContextAttachments(() -> withoutTheWires(served), served.attachments()::change)
        : new ContextAttachments(
            () ->
                Attachments.merge(
                    context.scoped(), Collections.singletonMap(Attachments.SCOPED_TAG, null)),
            context::addScoped);
  }

  private static Map<String, Object> withoutTheWires(ServedRequest served) {
    var shown = new HashMap<>(served.attachments().get());
    OF_THE_WIRE.forEach(key -> shown.remove(key, served.request().getObjectAttachment(key)));
    return shown;
  }

  public static ContextAttachments reply(CallContext context) {
    ServedRequest served = context.served();
    return new ContextAttachments(
        served == null ? CallFacts.of(context).unsentReply() : served.reply());
  }

  public static ContextAttachments received(CallContext context) {
    CallRecord last = context.lastCall();
    return last == null
        ? new ContextAttachments(new AttachmentStore(Map.of()))
        : new ContextAttachments(last::reply, last::changeReply);
  }

  public static ContextAttachments outgoingOverIncoming(CallContext context) {
    return outgoing(context).over(incoming(context), context::changeOutgoing);
  }

  /** What is removed goes from both. */
  public static ContextAttachments replyOverReceived(CallContext context) {
    ContextAttachments reply = reply(context);
    ContextAttachments received = received(context);
    return reply.over(
        received,
        changes -> {
          reply.writer.accept(changes);
          changes.forEach(
              (key, value) -> {
                if (value == null) {
                  received.remove(key);
                }
              });
        });
  }

  private ContextAttachments over(ContextAttachments beneath, Consumer<Map<String, ?>> writer) {
    return new ContextAttachments(() -> Attachments.merge(beneath.snapshot(), snapshot()), writer);
  }

  @Override
  Map<String, Object> snapshot() {
    return reader.get();
  }

  @Override
  void write(String key, @Nullable Object value) {
    writer.accept(Collections.singletonMap(key, value));
  }
}
