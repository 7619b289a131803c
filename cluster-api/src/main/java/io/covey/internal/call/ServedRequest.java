package io.covey.internal.call;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import java.util.Map;

/** A request that is being served. Its filters, its service and their continuations share it. */
public final class ServedRequest {
  private final Invocation request;
  private final CallRecord record = new CallRecord();
  private final AttachmentStore attachments;
  private final AttachmentStore reply = new AttachmentStore(Map.of());

  @GuardedBy("this")
  private Map<String, Object> replyAdded = Map.of();

  ServedRequest(Invocation request) {
    this.request = request;
    this.attachments = new AttachmentStore(request.attachments());
  }

  /** The request as it arrived. */
  public Invocation request() {
    return request;
  }

  /** The record that all steps of the request share. */
  public CallRecord record() {
    return record;
  }

  /** The request's attachments as they are now. */
  public AttachmentStore attachments() {
    return attachments;
  }

  public AttachmentStore reply() {
    return reply;
  }

  /**
   * Lays over the result what has changed in {@link #reply} since the last time. So a filter that
   * changes a result's attachment is not overruled by an older value.
   */
  synchronized Result addReplyTo(Result result) {
    Map<String, Object> before = replyAdded;
    replyAdded = reply.get();
    return result.withAttachments(Attachments.difference(before, replyAdded));
  }
}
