package io.covey.cluster.internal.settings;

import io.covey.internal.setting.Setting;
import java.util.HashMap;
import java.util.Map;

/** The settings of all methods of a service. Immutable. */
public final class ServiceSettings {
  private final MethodSettings shared;
  private final Map<String, MethodSettings> exceptions;

  ServiceSettings(MethodSettings shared, Map<String, MethodSettings> exceptions) {
    this.shared = shared;
    this.exceptions = Map.copyOf(exceptions);
  }

  public MethodSettings of(String method) {
    return exceptions.getOrDefault(method, shared);
  }

  /** The settings of methods that have none of their own. */
  public MethodSettings shared() {
    return shared;
  }

  /** The methods that have settings of their own. */
  public Map<String, MethodSettings> byMethod() {
    return exceptions;
  }

  public boolean isSetAnywhere(Setting<?> setting) {
    return shared.isSet(setting) || exceptions.values().stream().anyMatch(m -> m.isSet(setting));
  }

  /** The winning values as URL parameters, for extensions that read them that way. */
  public Map<String, String> asParameters() {
    var parameters = new HashMap<String, String>();
    shared.writeTo(parameters, "");
    exceptions.forEach((method, settings) -> settings.writeTo(parameters, method + '.'));
    return parameters;
  }
}
