package io.covey.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.data.Stat;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one port of this process listed as an instance. Its services are those of all the
 * registrations that are attached to it. The metadata node is always written before the instance
 * node refers to it.
 *
 * <p>Instances with the same services share a metadata node, so none of them may own it. That node
 * is therefore a container, in which each instance keeps an ephemeral child, called its lease.
 * ZooKeeper refuses to delete the container while a lease is left. It deletes the container by
 * itself after the last lease has gone, however that process ended.
 */
final class OwnInstance implements DesiredNode<Stat> {
  /** ZooKeeper drops the connection at a request over 1 MB. */
  private static final int MAX_METADATA_BYTES = 1_000_000;

  /**
   * How long the metadata of an earlier revision is kept. A consumer may have read the instance
   * node just before it changed, and still need that metadata.
   */
  private static final Duration OLD_METADATA_RETENTION = Duration.ofSeconds(30);

  private static final int MAX_OLD_REVISIONS = 8;

  private final Layout layout;
  private final String application;
  private final URL first;
  private final OwnNode node;

  /** The leases by the path of their metadata, least recently used first. */
  private final Map<String, Lease> leases = new LinkedHashMap<>();

  private final Predicate<URL> alsoHasEntry;
  private final RevisionPacing pacing = new RevisionPacing();

  private List<URL> services = List.of();
  private @Nullable Written written;

  /** The transaction that last changed the metadata, when it was last found to be right. */
  private long metadataChangedAt;

  private record Written(Set<URL> services, String revision, long session, Stat node) {}

  private static final class Lease {
    final String path;
    @Nullable Long supersededNanos;

    Lease(String path) {
      this.path = path;
    }
  }

  /**
   * The first service gives the instance its address and its start time.
   *
   * @param alsoHasEntry whether a service can be found in its interface's folder too
   */
  OwnInstance(Layout layout, String path, URL first, Predicate<URL> alsoHasEntry) {
    this.alsoHasEntry = alsoHasEntry;
    this.layout = layout;
    this.application = applicationOf(first);
    this.first = first;
    this.node = new OwnNode(path, path, true);
  }

  static String applicationOf(URL provider) {
    return provider.getParameter("application", "");
  }

  @Override
  public boolean updateListeners(Collection<NodeListener<Stat>> listeners) {
    services = Registration.urlsOf(listeners);
    pacing.changed(System.nanoTime());
    return true;
  }

  @Override
  public @Nullable Stat reconcile(CuratorFramework client, Upkeep upkeep) throws Exception {
    Metadata metadata = Metadata.of(application, services);
    byte[] json = checkedSize(metadata.json().getBytes(UTF_8));
    long session = OwnNode.sessionOf(client);
    Duration delay = pacing.delay(System.nanoTime());
    if (written != null
        && written.session() == session
        && !delay.isZero()
        && mayWait(written.services())) {
      upkeep.checkIn(delay);
      return written.node();
    }
    String path = layout.metadata(application, metadata.revision());
    try {
      store(path, json, client, upkeep);
    } catch (KeeperException.NodeExistsException | KeeperException.NoNodeException raced) {
      return null;
    }
    node.setData(Instance.json(application, first, metadata.revision()).getBytes(UTF_8));
    Stat found = node.reconcile(client, upkeep);
    if (found != null) {
      if (written == null || !written.revision().equals(metadata.revision())) {
        pacing.written();
      }
      written = new Written(Set.copyOf(services), metadata.revision(), session, found);
      dropOldMetadata(path, client, upkeep);
    }
    return found;
  }

  /** Only new services may, and only if consumers can find them in another way meanwhile. */
  private boolean mayWait(Set<URL> listed) {
    return Set.copyOf(services).containsAll(listed)
        && services.stream().allMatch(url -> listed.contains(url) || alsoHasEntry.test(url));
  }

  private static byte[] checkedSize(byte[] metadata) {
    if (metadata.length > MAX_METADATA_BYTES) {
      throw new ConfigurationException(
          "its services take %d bytes; expected at most %d. Use more ports, or register.mode=interface"
              .formatted(metadata.length, MAX_METADATA_BYTES));
    }
    return metadata;
  }

  private void store(String path, byte[] data, CuratorFramework client, Upkeep upkeep)
      throws Exception {
    // The lease is named after the session, so that an expiring session's lease is never mistaken
    // for the current one.
    String lease = "%s/%s-%x".formatted(path, first.getAddress(), OwnNode.sessionOf(client));
    Lease before = leases.remove(path);
    if (before != null && !before.path.equals(lease)) {
      upkeep.unwatch(before.path, false);
    }
    leases.put(path, new Lease(lease));
    Stat found = client.checkExists().usingWatcher(upkeep.watcherOf(path)).forPath(path);
    if (found == null) {
      createFolder(path.substring(0, path.lastIndexOf('/')), client);
      // Both are created in one transaction, because ZooKeeper does not clean up a container that
      // never had a child.
      client
          .transaction()
          .forOperations(
              client.transactionOp().create().withMode(CreateMode.CONTAINER).forPath(path, data),
              client.transactionOp().create().withMode(CreateMode.EPHEMERAL).forPath(lease));
    }
    if (client.checkExists().usingWatcher(upkeep.watcherOf(lease)).forPath(lease) == null) {
      client.create().withMode(CreateMode.EPHEMERAL).forPath(lease);
    }
    if (found != null && found.getMzxid() != metadataChangedAt) {
      if (Arrays.equals(client.getData().forPath(path), data)) {
        metadataChangedAt = found.getMzxid();
      } else {
        client.setData().forPath(path, data);
      }
    }
  }

  private static void createFolder(String folder, CuratorFramework client) throws Exception {
    if (client.checkExists().forPath(folder) == null) {
      client.create().creatingParentsIfNeeded().forPath(folder);
    }
  }

  private void dropOldMetadata(String current, CuratorFramework client, Upkeep upkeep)
      throws Exception {
    long now = System.nanoTime();
    for (var entry : List.copyOf(leases.entrySet())) {
      Lease lease = entry.getValue();
      if (entry.getKey().equals(current)) {
        continue;
      }
      if (lease.supersededNanos == null) {
        lease.supersededNanos = now;
      }
      if (leases.size() > MAX_OLD_REVISIONS + 1
          || now - lease.supersededNanos >= OLD_METADATA_RETENTION.toNanos()) {
        client.delete().quietly().forPath(lease.path);
        try {
          client.delete().quietly().forPath(entry.getKey());
        } catch (KeeperException.NotEmptyException stillUsed) {
          // Another instance has a lease.
        }
        leases.remove(entry.getKey());
        upkeep.unwatch(lease.path, true);
        upkeep.unwatch(entry.getKey(), false);
      }
    }
    if (leases.size() > 1) {
      upkeep.checkIn(OLD_METADATA_RETENTION);
    }
  }

  @Override
  public boolean hasWritten() {
    return node.hasWritten() || !leases.isEmpty();
  }

  @Override
  public void withdraw(CuratorFramework client) throws Exception {
    node.withdraw(client);
    for (Lease lease : leases.values()) {
      client.delete().quietly().forPath(lease.path);
    }
    leases.clear();
    written = null;
  }

  @Override
  public String action() {
    return "list %s as an instance of %s".formatted(first.getAddress(), application);
  }
}
