package io.covey;

import io.covey.rpc.ConfigurationException;
import java.util.HashMap;
import java.util.Map;

/** Guards the parameters that end up in a URL, which has no escaping. */
final class Parameters {
  private Parameters() {}

  /** The value, trimmed. */
  static String checked(String key, String value) {
    if (!key.matches("[^\\s&=]+")) {
      throw ConfigurationException.badValue("parameter key", key, "a name without spaces, & or =");
    }
    if (value.contains("&")) {
      throw new ConfigurationException(key + " contains &, which a registry entry cannot hold");
    }
    return value.strip();
  }

  static Map<String, String> with(Map<String, String> parameters, String key, String value) {
    var changed = new HashMap<>(parameters);
    changed.put(key, value.strip());
    return Map.copyOf(changed);
  }
}
