package io.covey.bootstrap.internal.observe;

import io.covey.Snapshot;
import io.covey.cluster.internal.context.ReferenceCounters;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.reference.ClusterReference;
import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.internal.text.Text;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The figures of a reference as they are now. Thread-safe. */
public record LiveReference(
    String key, boolean required, BooleanSupplier available, ClusterReference<?> reference) {

  long countProviders(Predicate<Provider<?>> test) {
    return leaves()
        .flatMap(leaf -> leaf.getAllInvokers().providers().stream())
        .filter(test)
        .count();
  }

  public Stream<? extends SnapshotDirectory<?>> leaves() {
    SnapshotDirectory<?> directory = reference.directory();
    return directory == null ? Stream.empty() : directory.leaves();
  }

  public Snapshot.Reference snapshot() {
    SnapshotDirectory<?> directory = reference.directory();
    List<Snapshot.Setting> settings =
        directory == null ? List.of() : SettingsInForce.of(directory.settings());
    ReferenceCounters counters = reference.counters();
    return new SnapshotData.ReferenceState(
        key,
        available.getAsBoolean(),
        required,
        reference.calls().inFlight(),
        providers(Set.copyOf(settings)),
        counters.retriesDenied.sum(),
        counters.hedges.sum(),
        counters.ejections.sum(),
        counters.attemptsShed.sum(),
        counters.exceptionRetries.sum(),
        counters.failbackWaiting.get(),
        counters.failbackDrops.sum(),
        counters.failbackDeadLetters.sum(),
        settings);
  }

  private List<Snapshot.Provider> providers(Set<Snapshot.Setting> ofReference) {
    // Most providers of a fleet share one object of settings.
    var differences = new IdentityHashMap<ServiceSettings, List<Snapshot.Setting>>();
    Function<ServiceSettings, List<Snapshot.Setting>> differing =
        own -> SettingsInForce.of(own).stream().filter(one -> !ofReference.contains(one)).toList();
    var providers = new ArrayList<Snapshot.Provider>();
    for (SnapshotDirectory<?> leaf : leaves().toList()) {
      for (Provider<?> provider : leaf.getAllInvokers().providers()) {
        providers.add(
            new SnapshotData.ProviderState(
                provider.ownUrl().getAddress(),
                Text.printable(provider.ownUrl().getServiceKey()),
                leaf.source(),
                provider.isConnected(),
                provider.isStandby(),
                Provider.isEjected(provider),
                provider.ejectedBecause(),
                provider.limits(),
                provider.inFlight(),
                differences.computeIfAbsent(provider.settings(), differing)));
      }
    }
    return List.copyOf(providers);
  }
}
