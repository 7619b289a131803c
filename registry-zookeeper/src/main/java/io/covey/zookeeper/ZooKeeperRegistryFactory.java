package io.covey.zookeeper;

import io.covey.registry.Registry;
import io.covey.registry.RegistryFactory;
import io.covey.rpc.URL;
import java.time.Duration;

/** The registry of {@code zookeeper://} addresses. */
final class ZooKeeperRegistryFactory implements RegistryFactory {
  private static final Duration AUDIT_PERIOD = Duration.ofMinutes(1);

  @Override
  public Registry connect(URL url, Context context) {
    return SavingRegistry.around(
        url, context.notifications(), () -> ZooKeeperRegistry.connect(url, context, AUDIT_PERIOD));
  }
}
