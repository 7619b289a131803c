package io.covey.internal.call;

/**
 * How one attempt is sent, as decided for the chosen provider.
 *
 * @param timeoutMillis how long to wait for the connection and the answer together; positive
 * @param oneWay whether the attempt ends, with an empty result, once it has been written
 */
public record AttemptOptions(int timeoutMillis, boolean oneWay) {}
