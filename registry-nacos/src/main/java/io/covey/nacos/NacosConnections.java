package io.covey.nacos;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.registry.internal.store.Login;
import io.covey.registry.internal.store.RegistrySettings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives all who use one cluster, namespace and login the same connection. Thread-safe. */
final class NacosConnections {
  private record Key(String servers, String namespace, @Nullable Login login) {}

  @GuardedBy("this")
  private final Map<Key, NacosConnection> open = new HashMap<>();

  /** Each connection, once for each of its users. */
  @GuardedBy("this")
  private final List<NacosConnection> uses = new ArrayList<>();

  /** The client's settings are those of the first address. It connects in the background. */
  synchronized NacosConnection acquire(NacosAddress address, String namespace) {
    NacosConnection connection =
        open.computeIfAbsent(
            new Key(RegistrySettings.identity(address.servers()), namespace, address.login()),
            key -> NacosConnection.start(address, namespace));
    uses.add(connection);
    return connection;
  }

  /** What a user has registered goes only with the last one. A Covey closes them all together. */
  synchronized void release(NacosConnection connection) {
    uses.remove(connection);
    if (!uses.contains(connection) && open.values().remove(connection)) {
      connection.close();
    }
  }
}
