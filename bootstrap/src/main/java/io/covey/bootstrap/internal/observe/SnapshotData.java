package io.covey.bootstrap.internal.observe;

import io.covey.Snapshot;
import io.covey.internal.protocol.Server;
import java.util.List;
import java.util.Map;

/** The values behind a snapshot. They are public records so that a JSON mapper can write them. */
public record SnapshotData(
    String application,
    String notReadyBecause,
    List<Snapshot.Registry> registries,
    List<Snapshot.Port> ports,
    List<Snapshot.Service> services,
    List<Snapshot.Reference> references)
    implements Snapshot {

  public static Snapshot.Registry registry(io.covey.registry.Registry registry) {
    return new RegistryState(registry.getUrl().getAddress(), registry.isAvailable());
  }

  public static Snapshot.Port port(Server server) {
    return new PortState(server.port(), server.pools().stream().map(SnapshotData::pool).toList());
  }

  private static Snapshot.Pool pool(Server.PoolUse use) {
    return new PoolState(use.name(), use.threads(), use.busy(), use.queued(), use.refused());
  }

  public record RegistryState(String address, boolean connected) implements Snapshot.Registry {}

  public record PortState(int port, List<Snapshot.Pool> pools) implements Snapshot.Port {}

  public record PoolState(String name, int threads, int busy, int queued, long refused)
      implements Snapshot.Pool {}

  public record ServiceState(
      String key,
      List<String> addresses,
      boolean registered,
      long callsInFlight,
      long shed,
      Map<String, Integer> limits)
      implements Snapshot.Service {}

  public record ReferenceState(
      String key,
      boolean available,
      boolean required,
      long callsInFlight,
      List<Snapshot.Provider> providers,
      long retriesDenied,
      long hedges,
      long ejections,
      long shed,
      long exceptionRetries,
      long failbackWaiting,
      long failbackDrops,
      long failbackDeadLetters,
      List<Snapshot.Setting> settings)
      implements Snapshot.Reference {}

  public record ProviderState(
      String address,
      String key,
      String source,
      boolean connected,
      boolean standby,
      boolean ejected,
      String ejectedBecause,
      Map<String, Integer> limits,
      int callsInFlight,
      List<Snapshot.Setting> settings)
      implements Snapshot.Provider {}

  public record SettingState(String method, String name, String value, String origin)
      implements Snapshot.Setting {}
}
