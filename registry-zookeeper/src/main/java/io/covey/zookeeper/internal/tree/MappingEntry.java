package io.covey.zookeeper.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.internal.text.Text;
import io.covey.registry.internal.store.Registration;
import io.covey.registry.internal.tracking.NodeListener;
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
final class MappingEntry implements DesiredNode<Boolean> {
  private final String path;
  private final Set<String> applications = new LinkedHashSet<>();

  MappingEntry(String path) {
    this.path = path;
  }

  @Override
  public boolean updateListeners(Collection<NodeListener<Boolean>> listeners) {
    return applications.addAll(
        Registration.all(listeners).stream().map(Registration::application).toList());
  }

  @Override
  public @Nullable Boolean reconcile(CuratorFramework client, Upkeep upkeep) throws Exception {
    try {
      if (client.checkExists().usingWatcher(upkeep.watcherOf(path)).forPath(path) == null) {
        client.create().creatingParentsIfNeeded().forPath(path, join(applications));
      }
      var stat = new Stat();
      byte[] data =
          client.getData().storingStatIn(stat).usingWatcher(upkeep.watcherOf(path)).forPath(path);
      var names = new LinkedHashSet<>(Text.commaList(data == null ? "" : new String(data, UTF_8)));
      if (names.addAll(applications)) {
        client.setData().withVersion(stat.getVersion()).forPath(path, join(names));
      }
      return true;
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
