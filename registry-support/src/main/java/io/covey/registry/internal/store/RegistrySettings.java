package io.covey.registry.internal.store;

import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads what the addresses of all registries have in common. */
public final class RegistrySettings {
  /** How long start-up waits for the connection. */
  public static final Setting<Duration> TIMEOUT = Setting.millis("timeout", 5_000, 1);

  public static final Setting<Boolean> CHECK = Setting.flag("check", true);

  /**
   * The group, if it was set as an attribute, and not in the address or as a parameter. Dubbo tells
   * the two apart.
   */
  public static final String DECLARED_GROUP = ".declared.group";

  /**
   * Where a configuration centre keeps its texts. A registry that serves as one has its own rules
   * for that.
   */
  public static final String CENTER_NAMESPACE = "config.namespace";

  /** The group of a configuration centre's shared file. */
  public static final String CENTER_GROUP = "config.group";

  private static final Pattern SERVER =
      Pattern.compile("(\\[[\\w:.%]+]|[^\\s:@/\\[\\]]+)(?::(\\d{1,5}))?");

  private RegistrySettings() {}

  /**
   * Services have settings of the same names, so a message calls this one "registry timeout", for
   * example.
   */
  public static <T> T read(Setting<T> setting, URL url) {
    String text = url.getParameter(setting.name(), "");
    return text.isBlank() ? setting.defaultValue() : setting.parse("registry " + setting, text);
  }

  /**
   * The first server and its backups. They are unresolved, so that each attempt looks the names up
   * again.
   */
  public static List<InetSocketAddress> servers(URL url, int defaultPort) {
    var servers = new LinkedHashSet<InetSocketAddress>();
    servers.add(server("registry address", url.getAddress(), defaultPort));
    for (String backup : Text.commaList(url.getParameter("backup"))) {
      servers.add(server("registry backup", backup, defaultPort));
    }
    return List.copyOf(servers);
  }

  private static InetSocketAddress server(String setting, String text, int defaultPort) {
    Matcher parts = SERVER.matcher(text);
    if (parts.matches()) {
      int port = parts.group(2) == null ? 0 : Integer.parseInt(parts.group(2));
      if (port <= 65535) {
        return InetSocketAddress.createUnresolved(parts.group(1), port == 0 ? defaultPort : port);
      }
    }
    throw ConfigurationException.badValue(
        setting,
        text.replaceFirst("(?s).*@", "***@"),
        "host or host:port, with a port up to 65535 and an IPv6 address in brackets");
  }

  public static String address(InetSocketAddress server) {
    return server.getHostString() + ':' + server.getPort();
  }

  /** The same text in whatever order the servers were given. */
  public static String identity(List<InetSocketAddress> servers) {
    return servers.stream()
        .map(RegistrySettings::address)
        .sorted()
        .collect(Collectors.joining(","));
  }
}
