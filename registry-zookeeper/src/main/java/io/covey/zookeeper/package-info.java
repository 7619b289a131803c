/**
 * The ZooKeeper registry, in Dubbo's layout. Each registration and watch is a {@code Wish} that the
 * {@code Reconciler} keeps true over one {@code Connection}.
 */
@NullMarked
package io.covey.zookeeper;

import org.jspecify.annotations.NullMarked;
