package io.covey.zookeeper.internal.connection;

import io.covey.internal.setting.Setting;
import io.covey.registry.internal.store.Login;
import io.covey.registry.internal.store.RegistrySettings;
import io.covey.rpc.URL;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which servers to connect to, and how.
 *
 * @param servers unresolved, so that each attempt looks the names up again
 * @param timeout how long the check at start-up waits
 * @param session how long ZooKeeper is asked to keep the nodes of a silent client
 */
public record Ensemble(
    List<InetSocketAddress> servers,
    @Nullable Login login,
    Duration timeout,
    Duration session,
    boolean check) {
  private static final int DEFAULT_PORT = 2181;
  private static final Setting<Duration> SESSION = Setting.millis("session", 60_000, 1);

  public static Ensemble of(URL url) {
    return new Ensemble(
        RegistrySettings.servers(url, DEFAULT_PORT),
        Login.of(url),
        RegistrySettings.read(RegistrySettings.TIMEOUT, url),
        RegistrySettings.read(SESSION, url),
        RegistrySettings.read(RegistrySettings.CHECK, url));
  }

  String connectString() {
    return servers.stream().map(RegistrySettings::address).collect(Collectors.joining(","));
  }

  /**
   * Why ZooKeeper answered "not authorized". It accepts any login when connecting, so a wrong one
   * shows only when a node is accessed.
   */
  public String whyUnauthorized() {
    return Login.whyUnauthorized(login);
  }

  @Override
  public String toString() {
    return "ZooKeeper at " + connectString();
  }
}
