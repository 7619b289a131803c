package io.covey.bootstrap.internal.addresses;

import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What whoever starts the JVM says about where it runs, under Dubbo's names. These win over the
 * application's own configuration, since one image runs in many places.
 */
public record Deployment(
    UnaryOperator<@Nullable String> properties, UnaryOperator<@Nullable String> variables) {

  public static Deployment current() {
    return new Deployment(System::getProperty, System::getenv);
  }

  /** The system property, else the variable as written or in upper case with underscores. */
  Optional<String> get(String key) {
    String shouted = key.toUpperCase(Locale.ROOT).replace('.', '_').replace('-', '_');
    return Stream.of(properties.apply(key), variables.apply(key), variables.apply(shouted))
        .filter(value -> value != null && !value.isBlank())
        .map(String::strip)
        .findFirst();
  }

  public Optional<String> bindHost() {
    return host("DUBBO_IP_TO_BIND");
  }

  public Optional<Integer> bindPort() {
    return port("DUBBO_PORT_TO_BIND", 0);
  }

  public Optional<String> advertisedHost() {
    Optional<String> host = host("DUBBO_IP_TO_REGISTRY");
    if (host.filter(LocalHost::isWildcard).isPresent()) {
      throw ConfigurationException.badValue(
          "DUBBO_IP_TO_REGISTRY", host.get(), "an address that consumers can reach");
    }
    return host;
  }

  public Optional<Integer> advertisedPort() {
    return port("DUBBO_PORT_TO_REGISTRY", 1);
  }

  private Optional<String> host(String key) {
    return ofProtocol(key).map(text -> LocalHost.parse(key, text));
  }

  private Optional<Integer> port(String key, int min) {
    return ofProtocol(key).map(text -> Setting.number(key, 0, min, 65535).parse(key, text));
  }

  /** The protocol's name in front narrows a variable to that protocol. */
  private Optional<String> ofProtocol(String key) {
    return get("DUBBO_" + key).or(() -> get(key));
  }

  /** Parameters for rules to match, from {@code DUBBO_LABELS} and {@code DUBBO_ENV_KEYS}. */
  public Map<String, String> labels() {
    var labels = new HashMap<String, String>();
    for (String label : get("DUBBO_LABELS").orElse("").split(";", -1)) {
      String[] parts = label.split("=", 2);
      if (!label.isBlank()
          && (parts.length < 2
              || !parts[0].strip().matches("[^\\s&]+")
              || parts[1].contains("&"))) {
        throw ConfigurationException.badValue(
            "DUBBO_LABELS", label, "key=value;key=value without &");
      } else if (parts.length == 2) {
        labels.put(parts[0].strip(), parts[1].strip());
      }
    }
    for (String name : Text.commaList(get("DUBBO_ENV_KEYS").orElse(""))) {
      String value = get(name).orElse("");
      if (value.contains("&")) {
        throw new ConfigurationException(
            name + ", named in DUBBO_ENV_KEYS, contains &, which a registry entry cannot hold");
      }
      labels.put(name, value);
    }
    return labels;
  }

  /** Where a developer has pointed a reference, in place of its registry or {@code url}. */
  public Optional<String> directUrl(String interfaceName) {
    String own = properties.apply(interfaceName);
    if (own != null && !own.isBlank()) {
      return Optional.of(own.strip());
    }
    Optional<String> named = get("dubbo.resolve.file");
    Path file = Path.of(named.orElse(properties.apply("user.home") + "/dubbo-resolve.properties"));
    if (named.isEmpty() && !Files.isRegularFile(file)) {
      return Optional.empty();
    }
    var urls = new Properties();
    try {
      urls.load(new StringReader(Text.decode(Files.readAllBytes(file))));
    } catch (IOException | IllegalArgumentException e) {
      throw ConfigurationException.badValue(
          "dubbo.resolve.file", file, "a properties file (" + e + ")");
    }
    return Optional.of(urls.getProperty(interfaceName, "").strip()).filter(url -> !url.isEmpty());
  }
}
