package io.covey.internal.call;

/**
 * When a request came, and for how long its caller waits.
 *
 * @param nanos on the scale of {@link io.covey.internal.concurrent.Clock#nanoTime}
 * @param allowedNanos positive
 */
public record Arrival(long nanos, long allowedNanos) {}
