package io.covey.zookeeper;

import java.util.Collection;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.Watcher;
import org.jspecify.annotations.Nullable;

/**
 * Something that should stay true of one node: that it exists, or that we know what is in it. Only
 * the reconciler's thread calls it. Any step may fail halfway, and is then run again.
 *
 * @param <S> what its holders are told
 */
interface DesiredNode<S> {
  /**
   * Looks at ZooKeeper, puts right what is wrong, and leaves the watcher on the node.
   *
   * @return the state found, or null if the node changed meanwhile and the watcher cannot be relied
   *     on
   */
  @Nullable S reconcile(CuratorFramework client, Watcher watcher) throws Exception;

  /** Learns who holds it now, oldest first. Returns whether that may change what it must write. */
  default boolean follow(Collection<Holder<S>> holders) {
    return false;
  }

  /** Whether a periodic audit can skip {@link #reconcile}, where it is cheaper to ask. */
  default boolean isUnchanged(CuratorFramework client) throws Exception {
    return false;
  }

  /** Whether ZooKeeper may hold something that {@link #withdraw} must remove. */
  default boolean hasWritten() {
    return false;
  }

  /** Removes what was written, now that nobody holds the wish. */
  default void withdraw(CuratorFramework client) throws Exception {}

  /** Completes "ZooKeeper refuses to ...", without secrets. */
  String action();
}
