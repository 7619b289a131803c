package io.covey.cluster.internal.rule;

import io.covey.internal.setting.Setting;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;

/**
 * Reads the parameters of a rule that is a URL. A bad value throws {@link
 * IllegalArgumentException}, like any mistake in a rule, so it does not fail start-up.
 */
final class RuleUrl {
  private RuleUrl() {}

  static boolean flag(URL url, String name, boolean fallback) {
    return read(Setting.flag(name, fallback), url);
  }

  static int priority(URL url) {
    return read(Setting.number("priority", 0), url);
  }

  private static <V> V read(Setting<V> setting, URL url) {
    try {
      return setting.from(url);
    } catch (ConfigurationException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }
}
