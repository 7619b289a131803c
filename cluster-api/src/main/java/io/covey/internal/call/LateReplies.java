package io.covey.internal.call;

/**
 * Hears what becomes of attempts that time out after they were sent. Each {@link #overdue} is
 * followed by at most one of the other two. It is called on an I/O thread, and must not block.
 */
public interface LateReplies {
  /** An attempt has timed out, and its provider may still be at work on it. */
  void overdue();

  /** Its reply has come, this long after the attempt began. */
  void came(long elapsedNanos, long timeoutNanos);

  /** Its reply is no longer expected. */
  void lost();
}
