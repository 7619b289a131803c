package io.covey.zookeeper.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.covey.registry.internal.store.Registration;
import io.covey.rpc.ConfigurationException;
import java.util.Arrays;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.data.Stat;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the metadata of one revision stored for one instance.
 *
 * <p>Instances with the same services share a metadata node, so none of them may own it. That node
 * is therefore a container, in which each instance keeps an ephemeral child, called its lease.
 * ZooKeeper refuses to delete the container while a lease is left. It deletes the container by
 * itself after the last lease has gone, however that process ended.
 */
final class StoredRevision implements DesiredNode<Boolean> {
  /** ZooKeeper drops the connection at a request over 1 MB. */
  private static final int MAX_METADATA_BYTES = 1_000_000;

  private final String path;
  private final String address;
  private final String application;
  private final byte[] data;
  private @Nullable String lease;

  /** The transaction that last changed the metadata, when it was last found to be right. */
  private long changedAt;

  StoredRevision(String path, Registration instance) {
    this.path = path;
    this.address = instance.url().getAddress();
    this.application = instance.application();
    this.data = instance.metadata().json().getBytes(UTF_8);
  }

  @Override
  public @Nullable Boolean reconcile(CuratorFramework client, Upkeep upkeep) throws Exception {
    if (data.length > MAX_METADATA_BYTES) {
      throw new ConfigurationException(
          "its services take %d bytes; expected at most %d. Use more ports, or register.mode=interface"
              .formatted(data.length, MAX_METADATA_BYTES));
    }
    // The lease is named after the session, so that an expiring session's lease is never mistaken
    // for the current one.
    String current = "%s/%s-%x".formatted(path, address, OwnNode.sessionOf(client));
    if (lease != null && !lease.equals(current)) {
      upkeep.unwatch(lease, false);
    }
    lease = current;
    try {
      store(current, client, upkeep);
      return true;
    } catch (KeeperException.NodeExistsException | KeeperException.NoNodeException raced) {
      return null;
    }
  }

  private void store(String leasePath, CuratorFramework client, Upkeep upkeep) throws Exception {
    Stat found = client.checkExists().usingWatcher(upkeep.watcherOf(path)).forPath(path);
    if (found == null) {
      String folder = path.substring(0, path.lastIndexOf('/'));
      if (client.checkExists().forPath(folder) == null) {
        client.create().creatingParentsIfNeeded().forPath(folder);
      }
      // Both are created in one transaction, because ZooKeeper does not clean up a container that
      // never had a child.
      client
          .transaction()
          .forOperations(
              client.transactionOp().create().withMode(CreateMode.CONTAINER).forPath(path, data),
              client.transactionOp().create().withMode(CreateMode.EPHEMERAL).forPath(leasePath));
    }
    if (client.checkExists().usingWatcher(upkeep.watcherOf(leasePath)).forPath(leasePath) == null) {
      client.create().withMode(CreateMode.EPHEMERAL).forPath(leasePath);
    }
    if (found != null && found.getMzxid() != changedAt) {
      if (Arrays.equals(client.getData().forPath(path), data)) {
        changedAt = found.getMzxid();
      } else {
        client.setData().forPath(path, data);
      }
    }
  }

  @Override
  public boolean hasWritten() {
    return lease != null;
  }

  @Override
  public void withdraw(CuratorFramework client) throws Exception {
    client.delete().quietly().forPath(requireNonNull(lease));
    try {
      client.delete().quietly().forPath(path);
    } catch (KeeperException.NotEmptyException stillUsed) {
      // Another instance has a lease.
    }
    lease = null;
  }

  @Override
  public String action() {
    return InstanceNode.action(address, application);
  }
}
