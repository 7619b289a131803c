package io.covey.bench.chaos;

import io.covey.bench.fleet.Fleet;
import java.util.List;
import java.util.Locale;

/**
 * In the order they run. Those that replace providers come late, because a new provider has little
 * weight; the outage comes last, because a consumer may never get over it.
 */
enum Scenario {
  STALL,
  SLOW,
  FREEZE,
  LEADER,
  EXPIRY,
  RESTART,
  KILL,
  OUTAGE;

  String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  List<Finding> run(Fleet fleet) {
    var providers = new ProviderFaults(fleet);
    var registry = new RegistryFaults(fleet);
    return switch (this) {
      case STALL -> List.of(providers.stall());
      case SLOW -> List.of(providers.slow());
      case FREEZE -> providers.freeze();
      case LEADER -> List.of(registry.loseLeader());
      case EXPIRY -> List.of(registry.expireSessions());
      case RESTART -> List.of(providers.restart());
      case KILL -> List.of(providers.kill());
      case OUTAGE -> List.of(registry.loseData());
    };
  }
}
