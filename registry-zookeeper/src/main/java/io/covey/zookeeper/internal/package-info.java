/** What the command-line tool needs of ZooKeeper. Not for applications. */
@NullMarked
package io.covey.zookeeper.internal;

import org.jspecify.annotations.NullMarked;
