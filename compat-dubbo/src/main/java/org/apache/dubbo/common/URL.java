package org.apache.dubbo.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.internal.text.Text;
import java.io.Serializable;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.dubbo.common.utils.CollectionUtils;
import org.apache.dubbo.common.utils.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * An address with parameters. Immutable: whatever changes it returns a copy. An empty parameter
 * counts as absent.
 */
public class URL implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Pattern PARTS =
      Pattern.compile(
          "(?:([^:/]+)://)?(?:([^:/]*)(?::(.*))?@)?(\\[[^]]*]|[^:/]*)(?::([^/]*))?(?:/(.*))?");

  private final @Nullable String protocol;
  private final @Nullable String username;
  private final @Nullable String password;
  private final @Nullable String host;
  private final int port;
  private final @Nullable String path;
  private final Map<String, String> parameters;

  /** For a subclass that overrides the getters. */
  protected URL() {
    this(null, null, 0);
  }

  public URL(@Nullable String protocol, @Nullable String host, int port) {
    this(protocol, null, null, host, port, null, Map.of());
  }

  public URL(@Nullable String protocol, @Nullable String host, int port, @Nullable String path) {
    this(protocol, null, null, host, port, path, Map.of());
  }

  public URL(
      @Nullable String protocol,
      @Nullable String host,
      int port,
      @Nullable Map<String, String> parameters) {
    this(protocol, null, null, host, port, null, parameters);
  }

  public URL(
      @Nullable String protocol,
      @Nullable String host,
      int port,
      @Nullable String path,
      @Nullable Map<String, String> parameters) {
    this(protocol, null, null, host, port, path, parameters);
  }

  public URL(
      @Nullable String protocol,
      @Nullable String username,
      @Nullable String password,
      @Nullable String host,
      int port,
      @Nullable String path,
      @Nullable Map<String, String> parameters) {
    this.protocol = protocol;
    this.username = username;
    this.password = password;
    this.host = host;
    this.port = Math.max(0, port);
    this.path = path == null ? null : path.replaceFirst("^/+", "");
    this.parameters =
        parameters == null ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(parameters));
  }

  /** Parses {@code [protocol://][user:password@]host[:port][/path][?key=value&...]}. */
  public static URL valueOf(String text) {
    String[] halves = text.strip().split("\\?", 2);
    Matcher parts = PARTS.matcher(halves[0]);
    if (text.isBlank() || !parts.matches()) {
      throw new IllegalArgumentException(
          "Expected a URL, such as dubbo://host:20880/path?key=value");
    }
    var parameters = new HashMap<String, String>();
    for (String pair : halves.length == 1 ? new String[0] : halves[1].split("&", -1)) {
      String[] sides = pair.strip().split("=", 2);
      if (!sides[0].isEmpty()) {
        parameters.put(sides[0], sides.length == 1 ? "" : sides[1]);
      }
    }
    String host = parts.group(4);
    int port = StringUtils.isEmpty(parts.group(5)) ? 0 : Integer.parseInt(parts.group(5));
    return new URL(
        parts.group(1),
        parts.group(2),
        parts.group(3),
        host.isEmpty() ? null : host,
        port,
        parts.group(6),
        parameters);
  }

  public static String encode(@Nullable String value) {
    return value == null ? "" : URLEncoder.encode(value, UTF_8);
  }

  public static String decode(@Nullable String value) {
    return value == null ? "" : URLDecoder.decode(value, UTF_8);
  }

  public @Nullable String getProtocol() {
    return protocol;
  }

  public @Nullable String getUsername() {
    return username;
  }

  public @Nullable String getPassword() {
    return password;
  }

  public @Nullable String getHost() {
    return host;
  }

  public int getPort() {
    return port;
  }

  public int getPort(int defaultPort) {
    return getPort() == 0 ? defaultPort : getPort();
  }

  public @Nullable String getPath() {
    return path;
  }

  /** Unmodifiable. */
  public Map<String, String> getParameters() {
    return parameters;
  }

  /** The host's address. A name is looked up, and returned as it is if that fails. */
  public @Nullable String getIp() {
    InetAddress address = getHost() == null ? null : toInetSocketAddress().getAddress();
    return address == null ? getHost() : address.getHostAddress();
  }

  public @Nullable String getAddress() {
    return getPort() == 0 ? getHost() : getHost() + ':' + getPort();
  }

  public InetSocketAddress toInetSocketAddress() {
    return new InetSocketAddress(getHost(), getPort());
  }

  public @Nullable String getServiceInterface() {
    return getParameter("interface", getPath());
  }

  /** {@code [group/]interface[:version]}. */
  public @Nullable String getServiceKey() {
    return getServiceInterface() == null
        ? null
        : (hasParameter("group") ? getGroup() + '/' : "")
            + getServiceInterface()
            + (hasParameter("version") ? ':' + getVersion() : "");
  }

  public String getProtocolServiceKey() {
    return getServiceKey() + ':' + getProtocol();
  }

  /** {@code interface:[version]:[group]}. */
  public String getColonSeparatedKey() {
    return getServiceInterface() + ':' + getVersion("") + ':' + getGroup("");
  }

  public @Nullable String getApplication() {
    return getParameter("application");
  }

  public @Nullable String getApplication(@Nullable String defaultValue) {
    return getParameter("application", defaultValue);
  }

  public @Nullable String getRemoteApplication() {
    return getParameter("remote.application");
  }

  public @Nullable String getGroup() {
    return getParameter("group");
  }

  public @Nullable String getGroup(@Nullable String defaultValue) {
    return getParameter("group", defaultValue);
  }

  public @Nullable String getVersion() {
    return getParameter("version");
  }

  public @Nullable String getVersion(@Nullable String defaultValue) {
    return getParameter("version", defaultValue);
  }

  public @Nullable String getSide() {
    return getParameter("side");
  }

  public @Nullable String getSide(@Nullable String defaultValue) {
    return getParameter("side", defaultValue);
  }

  public boolean hasParameter(String key) {
    return StringUtils.isNotEmpty(getParameter(key));
  }

  public @Nullable String getParameter(String key) {
    return getParameters().get(key);
  }

  public @Nullable String getParameter(String key, @Nullable String defaultValue) {
    return hasParameter(key) ? getParameter(key) : defaultValue;
  }

  /** The items of a list with commas. */
  public String @Nullable [] getParameter(String key, String @Nullable [] defaultValue) {
    return hasParameter(key)
        ? Text.commaList(getParameter(key)).toArray(String[]::new)
        : defaultValue;
  }

  public int getParameter(String key, int defaultValue) {
    return parsed(key, Integer::valueOf, defaultValue);
  }

  public long getParameter(String key, long defaultValue) {
    return parsed(key, Long::valueOf, defaultValue);
  }

  public double getParameter(String key, double defaultValue) {
    return parsed(key, Double::valueOf, defaultValue);
  }

  public boolean getParameter(String key, boolean defaultValue) {
    return parsed(key, Boolean::valueOf, defaultValue);
  }

  private <V> V parsed(String key, Function<String, V> parser, V defaultValue) {
    String text = getParameter(key);
    return text == null || text.isEmpty() ? defaultValue : parser.apply(text);
  }

  public int getPositiveParameter(String key, int defaultValue) {
    int value = getParameter(key, defaultValue);
    return value > 0 ? value : defaultValue;
  }

  public String getParameterAndDecoded(String key) {
    return decode(getParameter(key));
  }

  public boolean hasMethodParameter(String method, String key) {
    return hasParameter(keyOf(method, key));
  }

  /** The parameter {@code <method>.<key>}, else {@code <key>}. */
  public @Nullable String getMethodParameter(String method, String key) {
    return getParameter(keyOf(method, key));
  }

  public @Nullable String getMethodParameter(
      String method, String key, @Nullable String defaultValue) {
    return getParameter(keyOf(method, key), defaultValue);
  }

  public int getMethodParameter(String method, String key, int defaultValue) {
    return getParameter(keyOf(method, key), defaultValue);
  }

  public long getMethodParameter(String method, String key, long defaultValue) {
    return getParameter(keyOf(method, key), defaultValue);
  }

  public boolean getMethodParameter(String method, String key, boolean defaultValue) {
    return getParameter(keyOf(method, key), defaultValue);
  }

  private String keyOf(String method, String key) {
    String specific = method + '.' + key;
    return hasParameter(specific) ? specific : key;
  }

  /** An empty value changes nothing. */
  public URL addParameter(String key, @Nullable String value) {
    return value == null || value.isEmpty() ? this : addParameters(Map.of(key, value));
  }

  public URL addParameter(String key, boolean value) {
    return addParameter(key, String.valueOf(value));
  }

  public URL addParameter(String key, int value) {
    return addParameter(key, String.valueOf(value));
  }

  public URL addParameter(String key, long value) {
    return addParameter(key, String.valueOf(value));
  }

  public URL addParameterAndEncoded(String key, @Nullable String value) {
    return addParameter(key, encode(value));
  }

  public URL addParameterIfAbsent(String key, @Nullable String value) {
    return hasParameter(key) ? this : addParameter(key, value);
  }

  public URL addParameters(@Nullable Map<String, String> more) {
    return more == null ? this : changing(all -> all.putAll(more));
  }

  /** Takes keys and values in turn. */
  public URL addParameters(String... pairs) {
    return addParameters(CollectionUtils.toStringMap(pairs));
  }

  public URL addParametersIfAbsent(@Nullable Map<String, String> more) {
    return more == null ? this : changing(all -> more.forEach(all::putIfAbsent));
  }

  public URL removeParameter(String key) {
    return removeParameters(key);
  }

  public URL removeParameters(String... keys) {
    return removeParameters(Arrays.asList(keys));
  }

  public URL removeParameters(Collection<String> keys) {
    return changing(all -> keys.forEach(all::remove));
  }

  public URL clearParameters() {
    return changing(Map::clear);
  }

  private URL changing(Consumer<Map<String, String>> change) {
    var changed = new HashMap<>(getParameters());
    change.accept(changed);
    return new URL(
        getProtocol(), getUsername(), getPassword(), getHost(), getPort(), getPath(), changed);
  }

  public URL setProtocol(String protocol) {
    return at(protocol, getHost(), getPort(), getPath());
  }

  public URL setHost(String host) {
    return at(getProtocol(), host, getPort(), getPath());
  }

  public URL setPort(int port) {
    return at(getProtocol(), getHost(), port, getPath());
  }

  public URL setPath(String path) {
    return at(getProtocol(), getHost(), getPort(), path);
  }

  private URL at(
      @Nullable String protocol, @Nullable String host, int port, @Nullable String path) {
    return new URL(protocol, getUsername(), getPassword(), host, port, path, getParameters());
  }

  /** With the login, and without the parameters. */
  public String toIdentityString() {
    return format(true);
  }

  /** With all secrets. Do not log it. */
  public String toFullString() {
    return format(true) + query(parameters(Map.Entry::getValue));
  }

  /** With its login, passwords and token hidden. */
  @Override
  public String toString() {
    return format(false)
        + query(
            parameters(each -> io.covey.rpc.URL.isSecret(each.getKey()) ? "***" : each.getValue()));
  }

  private String parameters(Function<Map.Entry<String, String>, String> shown) {
    return getParameters().entrySet().stream()
        .map(each -> each.getKey() + '=' + shown.apply(each))
        .collect(Collectors.joining("&"));
  }

  private static String query(String parameters) {
    return parameters.isEmpty() ? "" : '?' + parameters;
  }

  private String format(boolean withLogin) {
    String login = getUsername() + (getPassword() == null ? "" : ':' + getPassword()) + '@';
    return (getProtocol() == null ? "" : getProtocol() + "://")
        + (withLogin && getUsername() != null ? login : "")
        + Objects.toString(getAddress(), "")
        + (StringUtils.isEmpty(getPath()) ? "" : '/' + getPath());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof URL that
        && toIdentityString().equals(that.toIdentityString())
        && getParameters().equals(that.getParameters());
  }

  @Override
  public int hashCode() {
    return Objects.hash(getHost(), getPort(), getPath());
  }
}
