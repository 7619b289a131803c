package io.covey.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which servers to connect to, and how.
 *
 * @param servers unresolved, so that each attempt looks the names up again
 * @param timeout how long the check at start-up waits
 * @param session how long ZooKeeper is asked to keep the nodes of a silent client
 */
record Ensemble(
    List<InetSocketAddress> servers,
    @Nullable Login login,
    Duration timeout,
    Duration session,
    boolean check) {
  private static final int DEFAULT_PORT = 2181;
  private static final Pattern SERVER =
      Pattern.compile("(\\[[\\w:.%]+]|[^\\s:@/\\[\\]]+)(?::(\\d{1,5}))?");
  private static final Setting<Duration> TIMEOUT = Setting.millis("timeout", 5_000, 1);
  private static final Setting<Duration> SESSION = Setting.millis("session", 60_000, 1);
  private static final Setting<Boolean> CHECK = Setting.flag("check", true);

  /** A digest login. */
  record Login(String user, String password) {
    static @Nullable Login of(URL url) {
      String[] inAddress = Objects.requireNonNullElse(url.getUserInfo(), "").split(":", 2);
      String user = inAddress[0].isEmpty() ? url.getParameter("username", "") : inAddress[0];
      String password = inAddress.length == 2 ? inAddress[1] : url.getParameter("password", "");
      if (user.isEmpty() && !password.isEmpty()) {
        throw new ConfigurationException("The registry has a password but no username; set both");
      }
      return user.isEmpty() ? null : new Login(user, password);
    }

    byte[] digest() {
      return (user + ':' + password).getBytes(UTF_8);
    }

    @Override
    public String toString() {
      return "user \"" + Text.printable(user) + '"';
    }
  }

  static Ensemble of(URL url) {
    var servers = new LinkedHashSet<InetSocketAddress>();
    servers.add(server("registry address", url.getAddress()));
    for (String backup : Text.commaList(url.getParameter("backup"))) {
      servers.add(server("registry backup", backup));
    }
    return new Ensemble(
        List.copyOf(servers),
        Login.of(url),
        read(TIMEOUT, url),
        read(SESSION, url),
        read(CHECK, url));
  }

  /**
   * Services have settings of the same names, so a message calls this one "registry timeout", for
   * example.
   */
  private static <T> T read(Setting<T> setting, URL url) {
    String text = url.getParameter(setting.name(), "");
    return text.isBlank() ? setting.defaultValue() : setting.parse("registry " + setting, text);
  }

  private static InetSocketAddress server(String setting, String text) {
    Matcher parts = SERVER.matcher(text);
    if (parts.matches()) {
      int port = parts.group(2) == null ? 0 : Integer.parseInt(parts.group(2));
      if (port <= 65535) {
        return InetSocketAddress.createUnresolved(parts.group(1), port == 0 ? DEFAULT_PORT : port);
      }
    }
    throw ConfigurationException.badValue(
        setting,
        text.replaceFirst("(?s).*@", "***@"),
        "host or host:port, with a port up to 65535 and an IPv6 address in brackets");
  }

  static String address(InetSocketAddress server) {
    return server.getHostString() + ':' + server.getPort();
  }

  String connectString() {
    return servers.stream().map(Ensemble::address).collect(Collectors.joining(","));
  }

  /**
   * Why ZooKeeper answered "not authorized". It accepts any login when connecting, so a wrong one
   * shows only when a node is accessed.
   */
  String whyUnauthorized() {
    return login == null
        ? "it needs a login; set the registry's username and password"
        : "the login of "
            + login
            + " is wrong or lacks the right; see the registry's username and password";
  }

  @Override
  public String toString() {
    return "ZooKeeper at " + connectString();
  }
}
