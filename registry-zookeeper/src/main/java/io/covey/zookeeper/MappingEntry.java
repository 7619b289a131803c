package io.covey.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.internal.text.Text;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.data.Stat;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an application's name in the mapping node, which lists the applications that provide an
 * interface. The name is never removed, because other instances may rely on it.
 */
final class MappingEntry implements DesiredNode<Stat> {
  private final String path;
  private final Set<String> applications = new LinkedHashSet<>();

  MappingEntry(String path) {
    this.path = path;
  }

  @Override
  public boolean updateListeners(Collection<NodeListener<Stat>> listeners) {
    return applications.addAll(
        Registration.urlsOf(listeners).stream().map(OwnInstance::applicationOf).toList());
  }

  @Override
  public @Nullable Stat reconcile(CuratorFramework client, Upkeep upkeep) throws Exception {
    try {
      if (client.checkExists().usingWatcher(upkeep.watcherOf(path)).forPath(path) == null) {
        client.create().creatingParentsIfNeeded().forPath(path, join(applications));
      }
      var stat = new Stat();
      byte[] data =
          client.getData().storingStatIn(stat).usingWatcher(upkeep.watcherOf(path)).forPath(path);
      var names = new LinkedHashSet<>(Text.commaList(data == null ? "" : new String(data, UTF_8)));
      return names.addAll(applications)
          ? client.setData().withVersion(stat.getVersion()).forPath(path, join(names))
          : stat;
    } catch (KeeperException.NodeExistsException
        | KeeperException.NoNodeException
        | KeeperException.BadVersionException raced) {
      return null;
    }
  }

  private static byte[] join(Set<String> names) {
    return String.join(",", names).getBytes(UTF_8);
  }

  @Override
  public String action() {
    return "write " + path;
  }
}
