/**
 * The ZooKeeper registry, in Dubbo's layout. Each registration and watch is a {@code DesiredNode},
 * which the {@code Reconciler} maintains over one {@code ZooKeeperConnection}.
 */
@NullMarked
package io.covey.zookeeper;

import org.jspecify.annotations.NullMarked;
