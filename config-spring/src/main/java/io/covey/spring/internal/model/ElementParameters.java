package io.covey.spring.internal.model;

import io.covey.internal.setting.Setting;
import io.covey.spring.internal.model.Treatment.Passed;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Turns elements into builder parameters, under Dubbo's URL keys. */
public final class ElementParameters {
  /** What a provider element can say about ports, rather than about its services. */
  public static final List<String> OF_A_PORT =
      List.of("host", "port", "threadpool", "threads", "iothreads", "queues", "accepts", "payload");

  /** Lists of extensions, which add to the inherited list instead of replacing it. */
  private static final Set<String> CONCATENATED =
      Set.of("reference.filter", "service.filter", "reference.interceptor", "router");

  private static final Setting<Boolean> HIDE = Setting.flag("hide", false);
  private static final Setting<Boolean> RETRY = Setting.flag("retry", true);

  private ElementParameters() {}

  /** An element's own parameters. An attribute wins over a parameter child with the same key. */
  static Map<String, String> of(ConfigElement element) {
    var parameters = new HashMap<String, String>();
    for (ConfigElement parameter : element.children(Kind.PARAMETER)) {
      String value = parameter.get("value");
      if (value != null) {
        parameters.put((parameter.get(HIDE) ? "." : "") + parameter.require("key"), value);
      }
    }
    Map<String, Treatment> table = AttributeTable.of(element.kind());
    element
        .attributes()
        .forEach(
            (name, value) -> {
              if (table.get(name) instanceof Passed passed) {
                parameters.put(passed.key(), value);
              }
            });
    if (!element.get(RETRY)) {
      parameters.put("retries", "0");
    }
    return parameters;
  }

  /** Lays an element's parameters over those that it inherits. */
  static void override(Map<String, String> inherited, ConfigElement element) {
    of(element)
        .forEach(
            (key, value) ->
                inherited.merge(
                    key, value, (old, own) -> CONCATENATED.contains(key) ? old + ',' + own : own));
  }
}
