package io.covey.cluster.internal.branch;

import io.covey.cluster.Cluster;
import io.covey.cluster.Directory;
import io.covey.cluster.ZoneDetector;
import io.covey.cluster.internal.directory.Reach;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.strategy.BuiltInInvoker;
import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * {@code zone-aware}: stands over the registries of a reference, each with a strategy of its own.
 * It takes a preferred one, else one in the call's zone, else one by weight. A registry that has
 * providers with the call's tag comes before all that.
 */
final class ZoneAwareCluster implements Cluster {
  private static final Setting<Boolean> PREFERRED = Setting.flag("preferred", false);

  @Override
  public <T> Invoker<T> join(Directory<T> directory) {
    return new Zones<>(directory);
  }

  private static final class Zones<T> extends BuiltInInvoker<T> {
    private final List<Invoker<T>> preferred;
    private final @Nullable ZoneDetector detector;

    Zones(Directory<T> directory) {
      super(directory);
      preferred =
          directory.getAllInvokers().stream().filter(r -> PREFERRED.from(r.getUrl())).toList();
      var detectors = environment().extensions().of(ZoneDetector.class);
      detector = detectors.names().contains("default") ? detectors.get("zone", "default") : null;
    }

    @Override
    protected CompletableFuture<Result> doInvokeAsync(Invocation invocation) {
      List<Invoker<T>> registries = list(invocation);
      var inOrder = new LinkedHashSet<Invoker<T>>();
      preferred.stream().filter(Invoker::isAvailable).forEach(inOrder::add);

      String zone = invocation.getAttachment(SnapshotDirectory.ZONE);
      String force = invocation.getAttachment(SnapshotDirectory.FORCE_ZONE);
      if (zone == null && detector != null) {
        zone = detector.getZoneOfCurrentRequest(invocation);
        force = zone == null ? null : detector.isZoneForcingEnabled(invocation, zone);
      }
      boolean forced = zone != null && Boolean.parseBoolean(force);
      for (Invoker<T> registry : registries) {
        if (zone != null
            && zone.equals(registry.getUrl().getParameter("zone"))
            && registry.isAvailable()) {
          inOrder.add(registry);
        }
      }
      if (forced && inOrder.isEmpty()) {
        throw new RpcException(
            RpcException.NO_INVOKER_AVAILABLE_AFTER_FILTER,
            "No registry in zone \"%s\" has a provider for %s, and registry_zone_force is true"
                .formatted(Text.printable(zone), invocation));
      }
      if (inOrder.isEmpty()) {
        inOrder.add(select(getLoadBalance(invocation), invocation, registries, null));
      }
      if (!forced) {
        inOrder.addAll(registries);
      }
      // A zone that the detector forces goes with the call, so that background retries heed it too.
      Invocation call =
          forced
              ? invocation
                  .withAttachment(SnapshotDirectory.ZONE, zone)
                  .withAttachment(SnapshotDirectory.FORCE_ZONE, force)
              : invocation;
      return Branch.callInTurn(getDirectory(), List.copyOf(inOrder), Reach.FULL, call);
    }
  }
}
