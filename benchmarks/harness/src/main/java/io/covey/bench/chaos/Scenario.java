package io.covey.bench.chaos;

import io.covey.bench.fleet.Fleet;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.function.Consumer;

/**
 * In the order they run. Those that replace providers come late, because a new provider has little
 * weight; the outage comes last on its stage, because a consumer may never get over it.
 */
enum Scenario {
  STALL,
  THROW,
  SLOW,
  FREEZE,
  LEADER,
  EXPIRY,
  RESTART,
  KILL,
  OUTAGE,
  NACOS,
  HARMLESS,
  OVERLOAD,
  NEIGHBOUR,
  MIXED,
  /** Draws the chart, and has no row. */
  CURVE;

  /** Which providers a scenario needs. */
  enum Stage {
    /** A full pool would turn attempts away before the service could count them. */
    ROOMY,
    ON_NACOS,
    DEFAULT,
    DUBBO_PROVIDERS
  }

  boolean runsOn(Stage stage) {
    return switch (this) {
      case HARMLESS, OVERLOAD, NEIGHBOUR -> stage == Stage.DEFAULT;
      case MIXED -> stage == Stage.DUBBO_PROVIDERS;
      case CURVE -> stage == Stage.DEFAULT || stage == Stage.DUBBO_PROVIDERS;
      case NACOS -> stage == Stage.ON_NACOS;
      default -> stage == Stage.ROOMY;
    };
  }

  String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  List<Finding> run(Fleet fleet, Consumer<SortedMap<Integer, Integer>> chart) {
    var providers = new ProviderFaults(fleet);
    var registry = new RegistryFaults(fleet);
    return switch (this) {
      case STALL -> List.of(providers.stall());
      case THROW -> List.of(providers.throwing());
      case SLOW -> List.of(providers.slow());
      case FREEZE -> providers.freeze();
      case LEADER -> List.of(registry.loseLeader());
      case EXPIRY -> List.of(registry.expireSessions());
      case RESTART -> List.of(providers.restart());
      case KILL -> List.of(providers.kill());
      case OUTAGE -> List.of(registry.loseData());
      case NACOS -> List.of(registry.restartNacos());
      case HARMLESS -> new OverloadFaults(fleet).lookAlikes();
      case OVERLOAD ->
          new OverloadFaults(fleet)
              .twiceTheCapacity("Twice the calls that the fleet can serve", 255);
      case NEIGHBOUR -> List.of(new OverloadFaults(fleet).healthyNeighbour());
      case MIXED ->
          new OverloadFaults(fleet)
              .twiceTheCapacity("Twice the calls, with Dubbo's providers", 210);
      case CURVE -> {
        chart.accept(new OverloadFaults(fleet).curve());
        yield List.of();
      }
    };
  }
}
