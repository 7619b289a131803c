package io.covey.nacos;

import io.covey.registry.Registry;
import io.covey.registry.RegistryFactory;
import io.covey.registry.internal.saved.SavingRegistry;
import io.covey.rpc.URL;

/** The registry of {@code nacos://} addresses. Each Covey has its own, and so its own clients. */
final class NacosRegistryFactory implements RegistryFactory {
  private final NacosConnections connections = new NacosConnections();

  @Override
  public Registry connect(URL url, Context context) {
    NacosAddress address = NacosAddress.of(url);
    return SavingRegistry.around(
        url, address.identity(), context, () -> NacosStore.connect(address, connections));
  }
}
