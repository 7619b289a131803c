/** Dubbo's layout of ZooKeeper's tree, and the nodes that are written and watched in it. */
@NullMarked
package io.covey.zookeeper.internal.tree;

import org.jspecify.annotations.NullMarked;
