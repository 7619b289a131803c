package io.covey.zookeeper.internal.tree;

import io.covey.registry.internal.tracking.NodeListener;
import java.util.Collection;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.Watcher;
import org.jspecify.annotations.Nullable;

/**
 * The desired state of one ZooKeeper node. For a registration, the node must exist. For a watch,
 * its content must be known. Only the reconciler's thread calls these methods. Any step may fail
 * halfway, and is then run again.
 *
 * @param <S> the state that is reported to its listeners
 */
interface DesiredNode<S> {
  /**
   * Reads the node, corrects it if it differs from the desired state, and leaves a watcher on the
   * node.
   *
   * @return the state found, or null if the node changed meanwhile and the watcher cannot be relied
   *     on
   */
  @Nullable S reconcile(CuratorFramework client, Upkeep upkeep) throws Exception;

  /** Learns which of its watched paths has changed. A {@link #reconcile} follows. */
  default void changed(String path) {}

  /**
   * Takes the current listeners, oldest first. Returns whether the data to write may have changed
   * with them.
   */
  default boolean updateListeners(Collection<NodeListener<S>> listeners) {
    return false;
  }

  /**
   * Whether the periodic audit can skip {@link #reconcile}. Override it where finding that out is
   * cheaper than reconciling.
   */
  default boolean isUnchanged(CuratorFramework client) throws Exception {
    return false;
  }

  /** Whether a listener that joins others must not get a state that a change has outdated. */
  default boolean isReadAfreshForNewListeners() {
    return false;
  }

  /** Whether ZooKeeper may hold something that {@link #withdraw} must remove. */
  default boolean hasWritten() {
    return false;
  }

  /** Removes what was written, after the last listener has left. */
  default void withdraw(CuratorFramework client) throws Exception {}

  /** Completes "ZooKeeper refuses to ...", without secrets. */
  String action();

  /** What has a node reconciled again. */
  interface Upkeep {
    /** The watcher to set on this path. The watch ends when the desired node is discarded. */
    Watcher watcherOf(String path);

    /** Ends a watch earlier, and is told whether its node is known to be gone. */
    void unwatch(String path, boolean deleted);
  }
}
