package io.covey.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.internal.text.Text;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.ZooKeeper;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches an application's instances. It reads only those that are new or changed. */
final class InstancesWatch implements DesiredNode<List<Instance>> {
  private static final Logger log = LoggerFactory.getLogger(InstancesWatch.class);

  private final String path;
  private final String application;
  private final Map<String, Node> nodes = new TreeMap<>();

  /** The paths that have been read, and whose watch has not fired since. */
  private final Set<String> current = ConcurrentHashMap.newKeySet();

  private @Nullable Watcher nodeWatcher;
  private long session;

  private record Node(String json, Optional<Instance> instance) {}

  private record Reply(Code code, String json) {}

  InstancesWatch(String path, String application) {
    this.path = path;
    this.application = application;
  }

  @Override
  public @Nullable List<Instance> reconcile(CuratorFramework client, Watcher watcher)
      throws Exception {
    var paths = new HashSet<String>();
    try {
      client.getChildren().usingWatcher(watcher).forPath(path).stream()
          .map(name -> path + '/' + name)
          .forEach(paths::add);
    } catch (KeeperException.NoNodeException missing) {
      if (client.checkExists().usingWatcher(watcher).forPath(path) != null) {
        return null;
      }
    }
    ZooKeeper zooKeeper = client.getZookeeperClient().getZooKeeper();
    if (session != zooKeeper.getSessionId()) {
      session = zooKeeper.getSessionId();
      current.clear();
    }
    nodes.keySet().retainAll(paths);
    current.retainAll(paths);
    paths.removeAll(current);
    try {
      read(paths, zooKeeper, nodeWatcher(watcher));
    } catch (Exception e) {
      current.removeAll(paths);
      throw e;
    }
    return nodes.values().stream().flatMap(node -> node.instance().stream()).toList();
  }

  private Watcher nodeWatcher(Watcher watcher) {
    if (nodeWatcher == null) {
      nodeWatcher =
          event -> {
            if (event.getPath() != null) {
              current.remove(event.getPath());
              watcher.process(event);
            }
          };
    }
    return nodeWatcher;
  }

  /** Sends all requests before waiting, so that a thousand instances cost one round trip. */
  private void read(Set<String> paths, ZooKeeper zooKeeper, Watcher watcher) throws Exception {
    var replies = new HashMap<String, CompletableFuture<Reply>>();
    for (String node : paths) {
      var reply = new CompletableFuture<Reply>();
      replies.put(node, reply);
      current.add(node);
      zooKeeper.getData(
          node,
          watcher,
          (code, same, context, data, stat) ->
              reply.complete(
                  new Reply(Code.get(code), data == null ? "" : new String(data, UTF_8))),
          null);
    }
    for (var entry : replies.entrySet()) {
      String node = entry.getKey();
      Reply reply = entry.getValue().get();
      switch (reply.code()) {
        case OK, NOAUTH -> update(node, reply);
        case NONODE -> {
          nodes.remove(node);
          current.remove(node);
        }
        default -> throw KeeperException.create(reply.code());
      }
    }
  }

  private void update(String node, Reply reply) {
    Node old = nodes.get(node);
    if (old != null && old.json().equals(reply.json())) {
      return;
    }
    Optional<Instance> instance = Optional.empty();
    try {
      instance = Instance.parse(application, reply.json());
    } catch (IllegalArgumentException e) {
      log.warn(
          "Skipping the instance {}: {}",
          Text.printable(node),
          reply.code() == Code.NOAUTH ? "the registry's login may not read it" : e.getMessage());
    }
    nodes.put(node, new Node(reply.json(), instance));
  }

  /** The folder's version does not cover its nodes' data, so an audit reads them all. */
  @Override
  public boolean isUnchanged(CuratorFramework client) {
    current.clear();
    return false;
  }

  @Override
  public String action() {
    return "read " + path;
  }
}
