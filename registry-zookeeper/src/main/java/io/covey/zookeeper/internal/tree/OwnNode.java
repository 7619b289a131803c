package io.covey.zookeeper.internal.tree;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.data.Stat;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a node in existence. If the node is ephemeral, it also keeps it owned by the current
 * session.
 */
final class OwnNode implements DesiredNode<Boolean> {
  private final String path;
  private final String subject;
  private final CreateMode mode;

  /** Our sessions that may own the node. A write whose reply was lost may have gone through. */
  private final Set<Long> writers = new HashSet<>();

  private long settledSession;
  private byte[] data = {};

  /** {@code subject} is what messages call the node, because its path may hold a token. */
  OwnNode(String path, String subject, boolean ephemeral) {
    this.path = path;
    this.subject = subject;
    this.mode = ephemeral ? CreateMode.EPHEMERAL : CreateMode.PERSISTENT;
  }

  /**
   * Sets the data that the next {@link #reconcile} writes. If it is never called, the node's data
   * is not checked.
   */
  void setData(byte[] data) {
    this.data = data;
  }

  @Override
  public @Nullable Boolean reconcile(CuratorFramework client, Upkeep upkeep) throws Exception {
    long session = sessionOf(client);
    Stat found = client.checkExists().usingWatcher(upkeep.watcherOf(path)).forPath(path);
    writers.add(session);
    try {
      if (found == null) {
        client.create().creatingParentsIfNeeded().withMode(mode).forPath(path, data);
      } else if (mustTakeOver(found, session)) {
        // In one transaction, so that no consumer sees the provider missing.
        client
            .transaction()
            .forOperations(
                client.transactionOp().delete().forPath(path),
                client.transactionOp().create().withMode(mode).forPath(path, data));
      } else if (data.length > 0
          && found.getEphemeralOwner() == session
          && !Arrays.equals(client.getData().forPath(path), data)) {
        client.setData().forPath(path, data);
      }
    } catch (KeeperException.NodeExistsException | KeeperException.NoNodeException raced) {
      return null;
    } catch (KeeperException.NoAuthException refused) {
      writers.remove(session);
      throw refused;
    }
    settledSession = session;
    writers.retainAll(Set.of(session));
    return true;
  }

  /**
   * Whether to replace another session's node, which would vanish with that session. A session does
   * this only once. Otherwise two live processes with the same URL would take the node from each
   * other for ever.
   */
  private boolean mustTakeOver(Stat found, long session) {
    return mode.isEphemeral() && found.getEphemeralOwner() != session && settledSession != session;
  }

  @Override
  public boolean hasWritten() {
    return !writers.isEmpty();
  }

  @Override
  public void withdraw(CuratorFramework client) throws Exception {
    Stat found = client.checkExists().forPath(path);
    if (found != null && (!mode.isEphemeral() || isOurs(found, client))) {
      client.delete().quietly().forPath(path);
    }
    writers.clear();
    settledSession = 0;
  }

  private boolean isOurs(Stat found, CuratorFramework client) throws Exception {
    long owner = found.getEphemeralOwner();
    return writers.contains(owner) || owner == sessionOf(client);
  }

  static long sessionOf(CuratorFramework client) throws Exception {
    return client.getZookeeperClient().getZooKeeper().getSessionId();
  }

  @Override
  public String action() {
    return "write the entry of " + subject;
  }
}
