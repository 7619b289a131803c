package io.covey.cluster.internal.failback;

import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A call as the store has it, which can be read without the service's classes.
 *
 * @param id the same on every attempt
 * @param target the service, and where its providers are found; only a queue with an equal target
 *     delivers the call
 * @param queuedMillis when it was first stored, since the epoch
 * @param retries how many attempts may follow the first
 * @param idempotent whether it was known to be safe to repeat when it was first stored
 * @param request null if it could not be encoded, or its record is damaged
 */
public record StoredCall(
    String id,
    String target,
    long queuedMillis,
    int retries,
    boolean idempotent,
    Progress progress,
    @Nullable Request request) {

  /** Where a call stands. */
  public enum State {
    WAITING,
    /** An attempt that must not be repeated is under way, or was when its process ended. */
    SENDING,
    DEAD
  }

  /**
   * What changes from one attempt to the next.
   *
   * @param retried how many retries are used up
   * @param dueMillis when the next is due, since the epoch
   * @param reason the last failure, and for a dead letter why nothing follows it
   */
  public record Progress(State state, int retried, long dueMillis, String reason) {}

  /**
   * What is sent. The arrays must not be changed.
   *
   * @param textAttachments the attachments that are strings
   * @param otherAttachments the rest, each encoded like the argument of {@code $echo}
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
  public record Request(
      String method,
      String parameterDescriptor,
      byte[] arguments,
      Map<String, String> textAttachments,
      Map<String, byte[]> otherAttachments) {}

  /** The dead letter for a call of which only the id is left. */
  static StoredCall damaged(String id, String reason) {
    return new StoredCall(id, "", 0, 0, false, new Progress(State.DEAD, 0, 0, reason), null);
  }

  /** The dead letter for calls of which nothing is left. */
  static StoredCall unknownLoss(String what) {
    return damaged(UUID.randomUUID().toString(), what + ", so calls may be lost");
  }

  StoredCall with(Progress changed) {
    return new StoredCall(id, target, queuedMillis, retries, idempotent, changed, request);
  }

  /** Arguments and attachments may be secret and are left out. */
  @Override
  public String toString() {
    return "call " + id + " to " + target;
  }
}
