package io.covey.zookeeper.internal.tree;

import io.covey.zookeeper.internal.connection.ZooKeeperConnection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import org.apache.zookeeper.WatchedEvent;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.Watcher.WatcherType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one watcher that ZooKeeper's client is given. It passes events on to those who watch their
 * path, and has client and server drop a path that nobody watches any more. Apart from {@link
 * #process}, it stays on the reconciler's thread.
 */
final class Watches implements Watcher {
  private static final Logger log = LoggerFactory.getLogger(Watches.class);

  private final ZooKeeperConnection connection;
  private final Executor worker;
  private final Map<String, Set<Owner>> owners = new HashMap<>();

  /** Learns that a node has changed. */
  interface Owner {
    void changed(String path);
  }

  Watches(ZooKeeperConnection connection, Executor worker) {
    this.connection = connection;
    this.worker = worker;
  }

  void add(String path, Owner owner) {
    owners.computeIfAbsent(path, unused -> new HashSet<>(2)).add(owner);
  }

  /** The deletion of a node has ended its watches, so then no request is needed. */
  void remove(String path, Owner owner, boolean deleted) {
    Set<Owner> others = owners.get(path);
    if (others == null || !others.remove(owner) || !others.isEmpty()) {
      return;
    }
    owners.remove(path);
    if (!deleted) {
      try {
        connection
            .client()
            .getZookeeperClient()
            .getZooKeeper()
            .removeAllWatches(path, WatcherType.Any, true, (code, same, context) -> {}, null);
      } catch (Exception e) {
        log.debug("The watches of a node stay until its session ends", e);
      }
    }
  }

  @Override
  public void process(WatchedEvent event) {
    switch (event.getType()) {
      case NodeCreated, NodeDeleted, NodeDataChanged, NodeChildrenChanged ->
          worker.execute(
              () ->
                  owners
                      .getOrDefault(event.getPath(), Set.of())
                      .forEach(owner -> owner.changed(event.getPath())));
      default -> {}
    }
  }
}
