package io.covey.internal.call;

import io.covey.internal.concurrent.Clock;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * When a call, with all its attempts and nested calls, has to be over.
 *
 * @param nanos on the scale of {@link Clock#nanoTime}
 * @param source says which setting or caller set it
 */
public record Deadline(long nanos, Supplier<String> source) {
  /** Dubbo's attachment for the milliseconds that are left. */
  public static final String ATTACHMENT = "_TO";

  /** The deadline that came with a request, if any did, counted from when it arrived. */
  public static @Nullable Deadline ofRequest(Map<String, Object> attachments, long arrivedNanos) {
    Object sent = attachments.get(ATTACHMENT);
    Integer millis = sent == null ? null : millisIn(sent);
    return millis == null
        ? null
        : new Deadline(
            arrivedNanos + TimeUnit.MILLISECONDS.toNanos(millis),
            () -> "the " + millis + " ms that the caller of this service allowed");
  }

  /** The time in an attachment, or null if it holds none. */
  public static @Nullable Integer millisIn(Object attachment) {
    try {
      return attachment instanceof Integer number ? number : Integer.valueOf(attachment.toString());
    } catch (NumberFormatException notDubbos) {
      return null;
    }
  }

  /** Whole milliseconds; 0 or less once it has passed. */
  public long millisLeft(long nowNanos) {
    return TimeUnit.NANOSECONDS.toMillis(nanos - nowNanos);
  }

  public String origin() {
    return source.get();
  }
}
