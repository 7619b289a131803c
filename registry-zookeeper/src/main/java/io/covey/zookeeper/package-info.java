/** The ZooKeeper registry, in Dubbo's layout. */
@NullMarked
package io.covey.zookeeper;

import org.jspecify.annotations.NullMarked;
