package io.covey.zookeeper.internal.connection;

/**
 * Why no server of an ensemble can be used.
 *
 * @param problems what is wrong with each
 * @param answered whether any of them is there at all
 * @param hopeless whether all that answer are too old, so that waiting does not help
 */
record Outage(String problems, boolean answered, boolean hopeless) {}
