package io.covey.bootstrap.internal.observe;

import io.covey.Snapshot;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;

/** Lists the settings of calls. None is a secret: tokens and passwords are not among them. */
final class SettingsInForce {
  private SettingsInForce() {}

  /** All of the interface, then those in which a method differs. */
  static List<Snapshot.Setting> of(ServiceSettings settings) {
    var all = new ArrayList<>(describe("", settings.shared(), List.of()));
    List<MethodSettings.Effective> shared = settings.shared().effective();
    new TreeMap<>(settings.byMethod())
        .forEach((method, own) -> all.addAll(describe(Text.printable(method), own, shared)));
    return List.copyOf(all);
  }

  private static List<Snapshot.Setting> describe(
      String method, MethodSettings settings, List<MethodSettings.Effective> except) {
    return settings.effective().stream()
        .filter(
            each ->
                !except.contains(each) && !each.name().startsWith(Settings.FAILBACK_STORE.name()))
        .sorted(Comparator.comparing(MethodSettings.Effective::name))
        .<Snapshot.Setting>map(
            each ->
                new SnapshotData.SettingState(
                    method, each.name(), Text.printable(each.value()), each.origin()))
        .toList();
  }
}
