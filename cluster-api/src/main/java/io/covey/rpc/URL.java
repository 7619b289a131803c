package io.covey.rpc;

import io.covey.internal.Internal;
import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An address with parameters, the form in which Dubbo describes providers, consumers and
 * registries: {@code dubbo://192.0.2.1:20880/com.example.Orders?version=1.0}. Immutable.
 *
 * <p>As in Dubbo, parameter values are not escaped. An empty value counts as absent.
 */
public final class URL {
  private static final String HIDDEN = "***";

  private static final Pattern SECRET_KEY =
      Pattern.compile("(?i).*(token|password|secret|(secret|access)[-.]?key)");

  private final String protocol;
  private final @Nullable String userInfo;
  private final String host;
  private final int port;
  private final String path;
  private final SortedParameters parameters;
  private final int hash;

  private URL(
      String protocol,
      @Nullable String userInfo,
      String host,
      int port,
      String path,
      Map<String, String> parameters) {
    if (port < 0 || port > 65535) {
      throw new IllegalArgumentException("port is " + port + "; expected 0 to 65535");
    }

    this.protocol = protocol;
    this.userInfo = userInfo;
    this.host = host;
    this.port = port;
    this.path = path;
    this.parameters = new SortedParameters(parameters);
    this.hash = Objects.hash(protocol, host, port, path, this.parameters);
  }

  /** A URL from its parts. Port 0 and an empty path mean none. */
  public static URL of(
      String protocol, String host, int port, String path, Map<String, String> parameters) {
    return new URL(protocol, null, host, port, path, parameters);
  }

  /**
   * Parses {@code protocol://[user:password@]host[:port][/path][?key=value&...]}.
   *
   * @throws IllegalArgumentException saying which part is wrong
   */
  public static URL valueOf(String text) {
    String rest = text.strip();
    var parameters = new HashMap<String, String>();
    int query = rest.indexOf('?');
    if (query >= 0) {
      for (String pair : rest.substring(query + 1).split("&", -1)) {
        int equals = pair.indexOf('=');
        if (equals > 0 && !pair.substring(0, equals).isBlank()) {
          // A fleet repeats the same few keys in every URL.
          parameters.put(pair.substring(0, equals).strip().intern(), pair.substring(equals + 1));
        }
      }
      rest = rest.substring(0, query);
    }
    int scheme = rest.indexOf("://");
    if (scheme <= 0) {
      throw new IllegalArgumentException("it has no protocol, as in dubbo://host:port");
    }
    int pathStart = rest.indexOf('/', scheme + 3);
    // A password may hold a slash, so an @ after one is the path's only if a port comes before.
    boolean pathFirst =
        pathStart > 0 && rest.substring(scheme + 3, pathStart).matches("(.*@)?[^:]*(:[0-9]+)?");
    int at = rest.lastIndexOf('@', pathFirst ? pathStart : rest.length());
    String userInfo = at > scheme ? rest.substring(scheme + 3, at) : null;
    int start = Math.max(scheme + 3, at + 1);
    int slash = rest.indexOf('/', start);
    String address = rest.substring(start, slash < 0 ? rest.length() : slash);
    int colon = address.lastIndexOf(':');
    boolean hasPort = colon > address.lastIndexOf(']');
    String host = hasPort ? address.substring(0, colon) : address;
    if (host.isEmpty()
        || (host.contains(":") && !(host.startsWith("[") && host.endsWith("]")))
        || host.chars().anyMatch(c -> c <= ' ' || Character.isISOControl(c))) {
      throw new IllegalArgumentException("\"" + Text.printable(host) + "\" is not a host");
    }
    return new URL(
        rest.substring(0, scheme),
        userInfo,
        host,
        hasPort ? parsePort(address.substring(colon + 1)) : 0,
        slash < 0 ? "" : rest.substring(slash + 1),
        parameters);
  }

  private static int parsePort(String text) {
    try {
      return Integer.parseInt(text);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "port is \"" + Text.printable(text) + "\"; expected 0 to 65535", e);
    }
  }

  /** What stands before {@code ://}. */
  public String getProtocol() {
    return protocol;
  }

  /** The {@code user:password} before the host, if any. */
  public @Nullable String getUserInfo() {
    return userInfo;
  }

  /** A name or an address, as written; an IPv6 address keeps its brackets. */
  public String getHost() {
    return host;
  }

  /** The port, or 0 if there is none. */
  public int getPort() {
    return port;
  }

  /** {@code host:port}, or just the host if there is no port. */
  public String getAddress() {
    return port == 0 ? host : host + ':' + port;
  }

  /** The path without its leading slash; empty if there is none. */
  public String getPath() {
    return path;
  }

  /** The {@code interface} parameter, else the path. */
  public String getServiceInterface() {
    return getParameter("interface", path);
  }

  /** The {@code group} parameter, or null. */
  public @Nullable String getGroup() {
    return getParameter("group");
  }

  /** The {@code version} parameter, or null. */
  public @Nullable String getVersion() {
    return getParameter("version");
  }

  /** {@code [group/]interface[:version]}. */
  public String getServiceKey() {
    return (getGroup() == null ? "" : getGroup() + '/')
        + getServiceInterface()
        + (getVersion() == null ? "" : ':' + getVersion());
  }

  /** All parameters, sorted by key; unmodifiable. */
  public Map<String, String> getParameters() {
    return Collections.unmodifiableMap(parameters);
  }

  /** The parameter, or null. */
  public @Nullable String getParameter(String key) {
    return parameters.get(key);
  }

  /** The parameter, or the default. */
  public String getParameter(String key, String defaultValue) {
    String value = parameters.get(key);
    return value == null ? defaultValue : value;
  }

  /**
   * The parameter as a whole number, or the default.
   *
   * @throws ConfigurationException if it is set to anything else
   */
  public int getParameter(String key, int defaultValue) {
    return Setting.number(key, defaultValue).from(this);
  }

  /**
   * The parameter as a whole number, or the default.
   *
   * @throws ConfigurationException if it is set to anything else
   */
  public long getParameter(String key, long defaultValue) {
    return Setting.of(key, defaultValue, "a whole number", Long::valueOf).from(this);
  }

  /**
   * The parameter as true or false, or the default.
   *
   * @throws ConfigurationException if it is set to anything else
   */
  public boolean getParameter(String key, boolean defaultValue) {
    return Setting.flag(key, defaultValue).from(this);
  }

  /** The parameter {@code <method>.<key>}, else {@code <key>}. */
  public @Nullable String getMethodParameter(String method, String key) {
    return getParameter(methodKey(method, key));
  }

  /** As {@link #getParameter(String, String)}, but the method's own value wins. */
  public String getMethodParameter(String method, String key, String defaultValue) {
    return getParameter(methodKey(method, key), defaultValue);
  }

  /** As {@link #getParameter(String, int)}, but the method's own value wins. */
  public int getMethodParameter(String method, String key, int defaultValue) {
    return getParameter(methodKey(method, key), defaultValue);
  }

  /** As {@link #getParameter(String, long)}, but the method's own value wins. */
  public long getMethodParameter(String method, String key, long defaultValue) {
    return getParameter(methodKey(method, key), defaultValue);
  }

  /** As {@link #getParameter(String, boolean)}, but the method's own value wins. */
  public boolean getMethodParameter(String method, String key, boolean defaultValue) {
    return getParameter(methodKey(method, key), defaultValue);
  }

  private String methodKey(String method, String key) {
    String specific = method + '.' + key;
    return parameters.containsKey(specific) ? specific : key;
  }

  /** A copy with the parameter set; an empty value removes it. */
  public URL withParameter(String key, String value) {
    return withParameters(Map.of(key, value));
  }

  /** A copy with these parameters laid over its own; an empty value removes one. */
  public URL withParameters(Map<String, String> changes) {
    if (changes.isEmpty()) {
      return this;
    }
    var merged = new TreeMap<>(parameters);
    merged.putAll(changes);
    return new URL(protocol, userInfo, host, port, path, merged);
  }

  /** A copy with another host and port; port 0 means none. */
  public URL withAddress(String host, int port) {
    return new URL(protocol, userInfo, host, port, path, parameters);
  }

  /** The whole URL, secrets included, as a registry stores it. Do not log it. */
  public String toFullString() {
    return format(false);
  }

  /** The URL with its password and token hidden. */
  @Override
  public String toString() {
    return format(true);
  }

  /**
   * Not API. Whether the value of this parameter must stay out of logs.
   *
   * @hidden
   */
  @Internal
  public static boolean isSecret(String key) {
    return SECRET_KEY.matcher(key).matches();
  }

  private String format(boolean hideSecrets) {
    var text = new StringBuilder(protocol).append("://");
    if (userInfo != null) {
      text.append(hideSecrets ? HIDDEN : userInfo).append('@');
    }
    text.append(getAddress());
    if (!path.isEmpty()) {
      text.append('/').append(path);
    }
    char separator = '?';
    for (var parameter : parameters.entrySet()) {
      String key = parameter.getKey();
      boolean hidden = hideSecrets && isSecret(key);
      text.append(separator).append(key).append('=').append(hidden ? HIDDEN : parameter.getValue());
      separator = '&';
    }
    return text.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof URL that
            && hash == that.hash
            && port == that.port
            && host.equals(that.host)
            && protocol.equals(that.protocol)
            && path.equals(that.path)
            && Objects.equals(userInfo, that.userInfo)
            && parameters.equals(that.parameters));
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
