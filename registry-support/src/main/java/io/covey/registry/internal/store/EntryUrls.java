package io.covey.registry.internal.store;

import io.covey.rpc.URL;
import java.util.HashMap;

/** What happens to a URL on its way into the interface level, and out of it. */
public final class EntryUrls {
  /** With the value {@code false}, it marks a provider that gets no calls. */
  public static final String ENABLED = "enabled";

  /** Dubbo 2.6 registers what a service inherits from its provider under this prefix. */
  private static final String OLD_DEFAULT = "default.";

  private EntryUrls() {}

  /** Without the parameters that start with a dot. */
  public static URL toWrite(URL url) {
    var changes = new HashMap<String, String>();
    for (String key : url.getParameters().keySet()) {
      if (key.startsWith(".")) {
        changes.put(key, "");
      }
    }
    if (url.getProtocol().equals("consumer")) {
      changes.put("category", "consumers");
      changes.put("check", "false");
    }
    return url.withParameters(changes);
  }

  public static URL read(URL url) {
    var parameters = new HashMap<String, String>();
    for (var parameter : url.getParameters().entrySet()) {
      String key = parameter.getKey();
      // The providers of a service differ in little but their address and start time.
      String value = parameter.getValue().intern();
      parameters.put(key, value);
      if (key.startsWith(OLD_DEFAULT)) {
        parameters.putIfAbsent(key.substring(OLD_DEFAULT.length()).intern(), value);
      }
    }
    return url.withParameters(parameters);
  }

  /**
   * Dubbo registers an IPv6 host as it was configured, even without brackets.
   *
   * @throws IllegalArgumentException if they make no address
   */
  public static URL at(String protocol, String host, int port) {
    boolean bare = host.contains(":") && !host.startsWith("[");
    return URL.valueOf(protocol + "://" + (bare ? '[' + host + ']' : host) + ':' + port);
  }
}
