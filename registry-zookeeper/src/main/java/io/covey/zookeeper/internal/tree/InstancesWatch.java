package io.covey.zookeeper.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.internal.text.Text;
import io.covey.registry.internal.store.Instance;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.KeeperException.Code;
import org.apache.zookeeper.ZooKeeper;
import org.apache.zookeeper.data.Stat;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches an application's instances. It reads only those that are new or changed. */
final class InstancesWatch implements DesiredNode<List<Instance>> {
  private static final Logger log = LoggerFactory.getLogger(InstancesWatch.class);

  /** In place of the transaction that last changed a node, if that node may not be read. */
  private static final long UNKNOWN = -1;

  private final String path;
  private final String application;
  private final NavigableMap<String, Node> nodes = new TreeMap<>();
  private final Set<String> watched = new HashSet<>();

  /** The paths that have been read, and whose watch has not fired since. */
  private final Set<String> current = new HashSet<>();

  private @Nullable Stat lastRead;
  private long session;
  private String lastAudited = "";

  private record Node(String json, long changedAt, Optional<Instance> instance) {}

  private record Reply(Code code, String json, long changedAt) {}

  InstancesWatch(String path, String application) {
    this.path = path;
    this.application = application;
  }

  @Override
  public @Nullable List<Instance> reconcile(CuratorFramework client, Upkeep upkeep)
      throws Exception {
    var paths = new HashSet<String>();
    lastRead = null;
    var stat = new Stat();
    try {
      client
          .getChildren()
          .storingStatIn(stat)
          .usingWatcher(upkeep.watcherOf(path))
          .forPath(path)
          .stream()
          .map(name -> path + '/' + name)
          .forEach(paths::add);
    } catch (KeeperException.NoNodeException missing) {
      if (client.checkExists().usingWatcher(upkeep.watcherOf(path)).forPath(path) != null) {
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
    watched.stream()
        .filter(node -> !paths.contains(node))
        .forEach(node -> upkeep.unwatch(node, true));
    watched.retainAll(paths);
    watched.addAll(paths);
    paths.removeAll(current);
    try {
      read(paths, zooKeeper, upkeep);
    } catch (Exception e) {
      current.removeAll(paths);
      throw e;
    }
    lastRead = stat;
    return nodes.values().stream().flatMap(node -> node.instance().stream()).toList();
  }

  @Override
  public void changed(String node) {
    current.remove(node);
  }

  /** Sends all requests before waiting, so that a thousand instances cost one round trip. */
  private void read(Set<String> paths, ZooKeeper zooKeeper, Upkeep upkeep) throws Exception {
    var replies = new HashMap<String, CompletableFuture<Reply>>();
    for (String node : paths) {
      var reply = new CompletableFuture<Reply>();
      replies.put(node, reply);
      current.add(node);
      zooKeeper.getData(
          node,
          upkeep.watcherOf(node),
          (code, same, context, data, stat) ->
              reply.complete(
                  new Reply(
                      Code.get(code),
                      data == null ? "" : new String(data, UTF_8),
                      stat == null ? UNKNOWN : stat.getMzxid())),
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
      nodes.put(node, new Node(old.json(), reply.changedAt(), old.instance()));
      return;
    }
    Optional<Instance> instance = Optional.empty();
    try {
      instance = InstanceNode.parse(application, reply.json());
    } catch (IllegalArgumentException e) {
      log.warn(
          "Skipping the instance {}: {}",
          Text.printable(node),
          reply.code() == Code.NOAUTH ? "the registry's login may not read it" : e.getMessage());
    }
    nodes.put(node, new Node(reply.json(), reply.changedAt(), instance));
  }

  /**
   * Compares the folder's version, which does not cover its nodes' data, and one node in turn. If
   * an event has been lost, others may have been too, so then all are read again.
   */
  @Override
  public boolean isUnchanged(CuratorFramework client) throws Exception {
    Stat folder = Objects.requireNonNullElseGet(client.checkExists().forPath(path), Stat::new);
    if (folder.equals(lastRead) && isNextNodeUnchanged(client)) {
      return true;
    }
    current.clear();
    return false;
  }

  private boolean isNextNodeUnchanged(CuratorFramework client) throws Exception {
    if (nodes.isEmpty()) {
      return true;
    }
    var next = Objects.requireNonNullElse(nodes.higherEntry(lastAudited), nodes.firstEntry());
    lastAudited = next.getKey();
    Stat found = client.checkExists().forPath(lastAudited);
    return found != null && found.getMzxid() == next.getValue().changedAt();
  }

  @Override
  public String action() {
    return "read " + path;
  }
}
