package io.covey.bootstrap.internal.admin;

import io.covey.Snapshot;
import io.covey.bootstrap.internal.observe.FailedCall;
import io.covey.bootstrap.internal.observe.LiveReference;
import io.covey.bootstrap.internal.observe.RecentCalls;
import io.covey.bootstrap.internal.observe.TrafficWindow;
import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.internal.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the status page draws. Only that page reads it, so its names may change. Public for the JSON
 * mapper.
 */
public record StatusReport(
    String application,
    String notReadyBecause,
    boolean offline,
    List<Snapshot.Registry> registries,
    List<Snapshot.Port> ports,
    List<ServiceRow> services,
    List<ReferenceRow> references,
    List<FailedCall> failedCalls) {
  /** A page with thousands of rows helps nobody. Those in trouble come first. */
  private static final int MAX_PROVIDERS = 100;

  private static final String HEALTHY = "healthy";
  private static final String STANDBY = "standby";

  public record ServiceRow(Snapshot.Service service, TrafficWindow.Figures traffic) {}

  /**
   * A reference.
   *
   * @param retriesLeft null if it has no retry budget
   * @param settings those that somebody has set
   * @param whyEmpty empty unless it has no provider
   */
  public record ReferenceRow(
      String key,
      boolean available,
      long callsInFlight,
      TrafficWindow.Figures traffic,
      @Nullable Long retriesLeft,
      long retriesDenied,
      long shed,
      long failbackWaiting,
      long failbackDrops,
      long failbackDeadLetters,
      List<Snapshot.Setting> settings,
      String whyEmpty,
      int providerCount,
      List<ProviderRow> providers) {}

  /** A provider, with its weight as warm-up leaves it. */
  public record ProviderRow(
      String address,
      String key,
      String state,
      String why,
      int weight,
      int callsInFlight,
      Map<String, Integer> limits,
      TrafficWindow.Figures traffic) {}

  static StatusReport of(
      Snapshot snapshot, boolean offline, List<LiveReference> references, RecentCalls recent) {
    return new StatusReport(
        snapshot.application(),
        snapshot.notReadyBecause(),
        offline,
        snapshot.registries(),
        snapshot.ports(),
        snapshot.services().stream()
            .map(service -> new ServiceRow(service, recent.ofService(service.key())))
            .toList(),
        references.stream().map(reference -> row(reference, recent)).toList(),
        recent.failedCalls());
  }

  private static ReferenceRow row(LiveReference live, RecentCalls recent) {
    var providers = new ArrayList<ProviderRow>();
    live.leaves().forEach(leaf -> providers.addAll(rows(leaf, live.key(), recent)));
    providers.sort(
        Comparator.comparing((ProviderRow row) -> row.state().equals(STANDBY))
            .thenComparing(row -> row.state().equals(HEALTHY)));
    SnapshotDirectory<?> directory = live.reference().directory();
    Snapshot.Reference now = live.snapshot();
    String whyEmpty =
        directory == null
            ? "it calls only in process"
            : now.providers().isEmpty() ? directory.whyEmpty() : "";
    return new ReferenceRow(
        now.key(),
        now.available(),
        now.callsInFlight(),
        recent.ofReference(now.key()),
        directory == null ? null : retriesLeft(directory),
        now.retriesDenied(),
        now.shed(),
        now.failbackWaiting(),
        now.failbackDrops(),
        now.failbackDeadLetters(),
        now.settings().stream()
            .filter(setting -> !setting.origin().equals(MethodSettings.BY_DEFAULT))
            .toList(),
        whyEmpty,
        providers.size(),
        providers.stream().limit(MAX_PROVIDERS).toList());
  }

  private static @Nullable Long retriesLeft(SnapshotDirectory<?> directory) {
    MethodSettings settings = directory.settings().shared();
    if (!settings.get(Settings.RETRY_BUDGET)) {
      return null;
    }
    return directory
        .reference()
        .retryBudget()
        .left(settings.get(Settings.RETRY_BUDGET_PERCENT), settings.get(Settings.RETRY_BUDGET_MIN));
  }

  private static List<ProviderRow> rows(
      SnapshotDirectory<?> leaf, String reference, RecentCalls recent) {
    String key = Text.printable(leaf.getUrl().getServiceKey());
    long nowMillis = leaf.environment().clock().currentTimeMillis();
    var rows = new ArrayList<ProviderRow>();
    for (Provider<?> provider : leaf.getAllInvokers().providers()) {
      String address = provider.ownUrl().getAddress();
      Verdict verdict = verdictOn(provider, nowMillis);
      rows.add(
          new ProviderRow(
              address,
              key,
              verdict.state(),
              Text.printable(verdict.why()),
              provider.weight("", nowMillis),
              provider.inFlight(),
              provider.limits(),
              recent.ofProvider(reference, address)));
    }
    leaf.excluded()
        .forEach(
            (address, why) ->
                rows.add(
                    new ProviderRow(
                        address,
                        key,
                        "excluded",
                        Text.printable(why),
                        0,
                        0,
                        Map.of(),
                        recent.ofProvider(reference, address))));
    return rows;
  }

  private record Verdict(String state, String why) {}

  private static Verdict verdictOn(Provider<?> provider, long nowMillis) {
    if (provider.isStandby()) {
      return new Verdict(STANDBY, "it is outside the subset");
    } else if (!provider.isConnected()) {
      return new Verdict(
          "disconnected",
          provider.wire() instanceof RemoteInvoker<?> wire ? wire.whyUnavailable() : "");
    } else if (Provider.isEjected(provider)) {
      return new Verdict("ejected", provider.ejectedBecause());
    } else if (!provider.limits().isEmpty()) {
      return new Verdict("overloaded", "its answers came too late, so pending calls are limited");
    }
    return new Verdict(HEALTHY, provider.warmAtMillis("") > nowMillis ? "warming up" : "");
  }
}
