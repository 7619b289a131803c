package io.covey.bootstrap.internal.admin;

import io.covey.internal.setting.Setting;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Optional;

/**
 * Where the admin port listens, and who may use it.
 *
 * @param token empty if there is none
 */
public record AdminSettings(InetSocketAddress address, String token) {
  private static final Setting<Integer> PORT = Setting.number("admin.port", -1, 0, 65535);
  private static final String HOST = "admin.host";
  private static final String TOKEN = "admin.token";

  /**
   * Empty unless the application asks for an admin port.
   *
   * @throws ConfigurationException if a setting is bad
   */
  public static Optional<AdminSettings> of(URL application) {
    int port = PORT.from(application);
    if (port < 0) {
      return Optional.empty();
    }
    String host = application.getParameter(HOST, "127.0.0.1");
    String token = application.getParameter(TOKEN, "");
    InetAddress address = resolve(host);
    if (!token.matches("([!-~]{12,})?")) {
      throw ConfigurationException.ofSetting(
          TOKEN,
          "",
          TOKEN
              + " is not usable; expected at least 12 letters, digits or punctuation marks of ASCII, without spaces",
          null);
    } else if (token.matches("\\$[{(].*[})]")) {
      throw ConfigurationException.ofSetting(
          TOKEN,
          "",
          TOKEN + " is a placeholder that nothing has filled in; expected the secret itself",
          null);
    } else if (token.isEmpty() && !address.isLoopbackAddress()) {
      throw ConfigurationException.badValue(
          HOST, host, "a loopback address, or else " + TOKEN + " to keep strangers out");
    }
    return Optional.of(new AdminSettings(new InetSocketAddress(address, port), token));
  }

  private static InetAddress resolve(String host) {
    try {
      return InetAddress.getAllByName(host)[0];
    } catch (UnknownHostException e) {
      throw ConfigurationException.badValue(
          HOST, host, "an address of this machine, such as 127.0.0.1 or 0.0.0.0");
    }
  }

  /** Without the token. */
  @Override
  public String toString() {
    return address.toString();
  }
}
