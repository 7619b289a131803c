package io.covey.zookeeper;

import io.covey.registry.Registry;
import io.covey.registry.RegistryFactory;
import io.covey.registry.internal.saved.SavingRegistry;
import io.covey.rpc.URL;
import io.covey.zookeeper.internal.tree.ZooKeeperStore;
import java.time.Duration;

/** The registry of {@code zookeeper://} addresses. */
final class ZooKeeperRegistryFactory implements RegistryFactory {
  private static final Duration AUDIT_PERIOD = Duration.ofMinutes(1);

  @Override
  public Registry connect(URL url, Context context) {
    return SavingRegistry.around(
        url,
        ZooKeeperStore.identity(url),
        context,
        () -> ZooKeeperStore.connect(url, AUDIT_PERIOD));
  }
}
