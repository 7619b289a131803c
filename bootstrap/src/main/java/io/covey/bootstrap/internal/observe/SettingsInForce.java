package io.covey.bootstrap.internal.observe;

import io.covey.Snapshot;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.Setting;
import io.covey.internal.Text;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Lists the settings of calls. None is a secret: tokens and passwords are not among them. */
final class SettingsInForce {
  private SettingsInForce() {}

  /** All of the interface, then those in which a method differs. */
  static List<Snapshot.Setting> of(ServiceSettings settings) {
    var known = new TreeMap<String, Setting<?>>();
    for (Field constant : Settings.class.getFields()) {
      if (read(constant) instanceof Setting<?> setting
          && !setting.name().startsWith(Settings.FAILBACK_STORE.name())) {
        known.put(setting.name(), setting);
      }
    }
    var all = new ArrayList<Snapshot.Setting>();
    known.values().forEach(setting -> all.add(describe("", setting, settings.shared())));
    for (String key : new TreeSet<>(settings.asParameters().keySet())) {
      int dot = key.indexOf('.');
      Setting<?> setting = known.containsKey(key) ? null : known.get(key.substring(dot + 1));
      if (setting != null) {
        String method = key.substring(0, dot);
        if (!settings.of(method).explain(setting).equals(settings.shared().explain(setting))) {
          all.add(describe(Text.printable(method), setting, settings.of(method)));
        }
      }
    }
    return List.copyOf(all);
  }

  private static Object read(Field constant) {
    try {
      return constant.get(null);
    } catch (IllegalAccessException e) {
      throw new LinkageError(constant.toString(), e);
    }
  }

  private static Snapshot.Setting describe(String method, Setting<?> setting, MethodSettings of) {
    String line = of.explain(setting);
    int origin = line.lastIndexOf(" (");
    String value = line.substring(setting.name().length() + 1, origin);
    if (!of.isSet(setting) && setting.defaultValue() instanceof Optional) {
      value = "false";
    } else if (!of.isSet(setting) && setting.defaultValue() instanceof List<?> items) {
      value = items.stream().map(String::valueOf).collect(Collectors.joining(","));
    }
    return new Taken.SettingState(
        method, setting.name(), value, line.substring(origin + 2, line.length() - 1));
  }
}
