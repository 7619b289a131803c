package io.covey.registry.internal;

import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.rpc.URL;
import java.util.List;

/**
 * The discovery levels at which a provider registers or a consumer looks. The interface level has
 * an entry for each service. The application level has one for each instance.
 */
public enum Levels {
  BOTH,
  INTERFACE,
  APPLICATION;

  /** Where a provider registers. */
  public static final Setting<Levels> REGISTER_MODE =
      setting("register.mode", "all", "interface", "instance");

  /** Where a consumer looks. */
  public static final Setting<Levels> MIGRATION =
      setting(
          "service.discovery.migration",
          "APPLICATION_FIRST",
          "FORCE_INTERFACE",
          "FORCE_APPLICATION");

  private static Setting<Levels> setting(
      String name, String both, String interfaceOnly, String applicationOnly) {
    return Setting.of(
        name,
        BOTH,
        "%s, %s or %s".formatted(both, interfaceOnly, applicationOnly),
        text -> {
          if (text.equalsIgnoreCase(both)) {
            return BOTH;
          } else if (text.equalsIgnoreCase(interfaceOnly)) {
            return INTERFACE;
          } else if (text.equalsIgnoreCase(applicationOnly)) {
            return APPLICATION;
          }
          throw new IllegalArgumentException();
        });
  }

  /** Throws {@link io.covey.rpc.ConfigurationException} if either setting is bad. */
  public static void check(URL url) {
    of(REGISTER_MODE, url);
    of(MIGRATION, url);
  }

  /**
   * The value in the first URL that has one, else {@link #BOTH}. Dubbo's addresses spell these keys
   * with dashes, so that counts too.
   */
  public static Levels of(Setting<Levels> setting, URL... urls) {
    for (URL url : urls) {
      for (String key : List.of(setting.name(), setting.name().replace('.', '-'))) {
        String text = url.getParameter(key, "");
        if (!text.isBlank()) {
          return setting.parse(key, text);
        }
      }
    }
    return BOTH;
  }

  /** The applications in which a consumer looks, if it does not go by the mapping. */
  public static List<String> providedBy(URL consumer) {
    return Text.commaList(
        consumer.getParameter("provided.by", consumer.getParameter("provided-by", "")));
  }
}
