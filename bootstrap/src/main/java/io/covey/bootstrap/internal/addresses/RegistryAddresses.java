package io.covey.bootstrap.internal.addresses;

import io.covey.internal.text.Text;
import io.covey.registry.internal.store.RegistrySettings;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads every spelling of a registry's address. */
public final class RegistryAddresses {
  /** The setting that repeats a {@code group} which was given as an attribute. */
  public static final String DECLARED_GROUP = RegistrySettings.DECLARED_GROUP;

  private static final String NONE = "N/A";

  private RegistryAddresses() {}

  /**
   * One URL per registry: its first server, and the others in {@code backup}.
   *
   * @param settings given beside the address; {@code protocol} and {@code port} fill its gaps
   */
  public static List<URL> parse(String address, Map<String, String> settings) {
    if (address.equalsIgnoreCase(NONE)) {
      return List.of(URL.of("none", "none", 0, "", settings));
    }
    List<URL> urls;
    try {
      urls =
          Arrays.stream(address.split("[|;]", -1))
              .map(String::strip)
              .filter(part -> !part.isEmpty())
              .map(part -> parseOne(part, settings))
              .toList();
    } catch (IllegalArgumentException e) {
      throw badAddress(address, e.getMessage());
    }
    if (urls.isEmpty()) {
      throw badAddress(address, "it is empty");
    }
    return urls;
  }

  /** Whether the URL stands for {@code N/A}, which a service can name but nobody connects to. */
  public static boolean isNone(URL url) {
    return url.getProtocol().equals("none");
  }

  public static boolean meansNone(String id) {
    return id.equalsIgnoreCase(NONE);
  }

  private static URL parseOne(String address, Map<String, String> settings) {
    int schemeEnd = address.indexOf("://");
    String scheme =
        schemeEnd < 0
            ? settings.getOrDefault("protocol", "zookeeper")
            : address.substring(0, schemeEnd);
    String rest = address.substring(schemeEnd < 0 ? 0 : schemeEnd + 3);
    int queryStart = rest.contains("?") ? rest.indexOf('?') : rest.length();
    int serversStart = rest.lastIndexOf('@', queryStart) + 1;
    int serversEnd = rest.indexOf('/', serversStart);
    if (serversEnd < 0 || serversEnd > queryStart) {
      serversEnd = queryStart;
    }
    // A later server may repeat the protocol: zookeeper://a:2181,zookeeper://b:2181.
    if (rest.contains(scheme + "://")) {
      return parseOne(scheme + "://" + rest.replace(scheme + "://", ""), settings);
    }
    var servers = new ArrayList<>(Text.commaList(rest.substring(serversStart, serversEnd)));
    String first = servers.isEmpty() ? "" : withPort(servers.remove(0), settings);
    URL url =
        URL.valueOf(
            scheme.toLowerCase(Locale.ROOT)
                + "://"
                + rest.substring(0, serversStart)
                + first
                + rest.substring(serversEnd));
    servers.addAll(Text.commaList(url.getParameter("backup", settings.getOrDefault("backup", ""))));
    servers.replaceAll(server -> withPort(server, settings));

    var parameters = new HashMap<>(settings);
    parameters.keySet().removeAll(Set.of("protocol", "port"));
    parameters.putAll(url.getParameters());
    parameters.put("backup", String.join(",", servers));
    return url.withParameters(parameters);
  }

  private static String withPort(String server, Map<String, String> settings) {
    boolean hasPort = URL.valueOf("any://" + server).getPort() != 0;
    return hasPort || !settings.containsKey("port") ? server : server + ':' + settings.get("port");
  }

  private static ConfigurationException badAddress(String address, @Nullable String reason) {
    String hidden =
        address
            .replaceAll("(?s)password=[^&]*", "password=***")
            .replaceFirst("(?s)^(\\w+://)?.*@", "$1***@");
    // A password that holds a separator is cut apart, and the reason may then quote a piece of it.
    String detail =
        hidden.equals(address)
            ? "but " + reason
            : "and a password that holds any of ; | ? & in the registry's password setting";
    return ConfigurationException.badValue(
        "registry address", hidden, "zookeeper://host:port or nacos://host:port, " + detail);
  }
}
