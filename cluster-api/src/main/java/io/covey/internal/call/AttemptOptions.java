package io.covey.internal.call;

import org.jspecify.annotations.Nullable;

/**
 * How one attempt is sent, as decided for the chosen provider.
 *
 * @param timeoutMillis how long to wait for the connection and the answer together; positive
 * @param oneWay whether the attempt ends, with an empty result, once it has been written
 * @param lateReplies whom to tell if the answer takes longer
 */
public record AttemptOptions(int timeoutMillis, boolean oneWay, @Nullable LateReplies lateReplies) {
  public AttemptOptions(int timeoutMillis, boolean oneWay) {
    this(timeoutMillis, oneWay, null);
  }
}
