package io.covey.cluster.internal.branch;

import io.covey.cluster.Cluster;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import java.util.function.Function;

/**
 * Some providers with the strategy that stands over them: a whole reference, or one of its groups
 * or registries.
 *
 * @param <T> the service interface
 */
public record Branch<T>(SnapshotDirectory<T> directory, StrategySwitch<T> strategy) {
  /** Providers, under the strategy that the settings name for each call. */
  public static <T> Branch<T> of(SnapshotDirectory<T> directory, boolean isGroup) {
    Cluster failover = clusterNamed(directory, "cluster", Settings.CLUSTER.defaultValue());
    Function<MethodSettings, Cluster> choice =
        settings -> {
          // These two name the layer above, which is there whenever it is needed.
          String name = settings.get(Settings.CLUSTER);
          return name.equals("zone-aware") || (isGroup && name.equals("mergeable"))
              ? failover
              : settings.cluster();
        };
    return new Branch<>(directory, new StrategySwitch<>(directory, choice));
  }

  /** Other branches, under one fixed strategy. */
  public static <T> Branch<T> over(BranchDirectory<T> directory, String cluster) {
    Cluster fixed = clusterNamed(directory, "the registry's cluster", cluster);
    return new Branch<>(directory, new StrategySwitch<>(directory, settings -> fixed));
  }

  private static Cluster clusterNamed(SnapshotDirectory<?> directory, String setting, String name) {
    return directory.environment().extensions().of(Cluster.class).get(setting, name);
  }

  /** Joins the strategies that are set now, so that one that cannot start fails start-up. */
  public void start() {
    if (directory instanceof BranchDirectory<T> parent) {
      parent.branches().forEach(Branch::start);
    }
    strategy.joinConfigured();
  }
}
