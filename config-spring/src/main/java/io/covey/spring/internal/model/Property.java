package io.covey.spring.internal.model;

import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One {@code dubbo.*} property.
 *
 * @param key as it was written, for messages
 * @param path the key in its standard form: without YAML's brackets, and with {@code
 *     dubbo.service.shutdown.wait} renamed
 * @param fillsGaps whether it is weaker than XML and annotations
 */
public record Property(String key, String path, String value, String source, boolean fillsGaps) {

  /** Stands for a byte of a file whose encoding is unknown. */
  public static final String UNREADABLE = "\uFFFD";

  /** The value, for a setting that has an effect. */
  public String readableValue() {
    if (fillsGaps && value.contains(UNREADABLE)) {
      throw error("its value is not valid UTF-8; save it as UTF-8");
    }
    return value;
  }

  /** The strongest of the properties with this path, in any spelling. */
  public static Optional<Property> find(List<Property> properties, String path) {
    return properties.stream().filter(property -> "".equals(property.after(path))).findFirst();
  }

  /** Whether it is spelled as an environment variable, with underscores in place of dots. */
  boolean isVariable() {
    return path.indexOf('.') < 0;
  }

  /** The rest of the path, or null if it is not under the prefix. Case and dashes don't count. */
  public @Nullable String after(String prefix) {
    int at = 0;
    String letters = normalize(prefix);
    for (int i = 0; i < letters.length(); i++) {
      while (at < path.length() && !Character.isLetterOrDigit(path.charAt(at))) {
        at++;
      }
      if (at == path.length() || Character.toLowerCase(path.charAt(at++)) != letters.charAt(i)) {
        return null;
      }
    }
    if (at == path.length()) {
      return "";
    }
    return path.charAt(at) == (isVariable() ? '_' : '.') ? path.substring(at + 1) : null;
  }

  /**
   * Splits off the first name: {@code north.address} gives {@code north} and {@code address}. A
   * single name gives one item.
   */
  String[] splitFirst(String part) {
    return part.split(isVariable() ? "_" : "\\.", 2);
  }

  /**
   * Keeps only letters and digits, in lower case, so that {@code qos-enable}, {@code qosEnable} and
   * {@code QOS_ENABLE} are equal.
   */
  static String normalize(String name) {
    var letters = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (Character.isLetterOrDigit(c)) {
        letters.append(Character.toLowerCase(c));
      }
    }
    return letters.toString();
  }

  public <T> T get(Setting<T> setting) {
    try {
      return setting.parse(setting.name(), value);
    } catch (ConfigurationException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  public ConfigurationException error(String problem) {
    return new ConfigurationException(this + ": " + problem);
  }

  /** The key and its source. Never shows the value, which could be a password. */
  @Override
  public String toString() {
    return Text.printable(key) + " in " + source;
  }
}
