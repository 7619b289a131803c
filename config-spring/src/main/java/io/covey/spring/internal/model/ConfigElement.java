package io.covey.spring.internal.model;

import io.covey.internal.Setting;
import io.covey.rpc.ConfigurationException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One piece of configuration, as the user wrote it.
 *
 * @param attributes by their kebab-case names
 * @param source where it was written, for messages
 */
public record ConfigElement(
    Kind kind, Map<String, String> attributes, List<ConfigElement> children, String source) {

  /** In Dubbo these mean "not set", so they do not override an inherited value. */
  private static final Map<String, String> UNSET =
      Map.of("timeout", "0", "delay", "0", "version", "0.0.0", "async", "false");

  public ConfigElement {
    attributes = Collections.unmodifiableMap(new TreeMap<>(attributes));
    children = List.copyOf(children);
  }

  /**
   * A copy with placeholders replaced, values trimmed, and those that mean "not set" left out.
   *
   * @param placeholders throws {@link IllegalArgumentException} for one that has no value
   */
  ConfigElement resolve(UnaryOperator<String> placeholders) {
    var resolved = new HashMap<String, String>();
    attributes.forEach(
        (name, text) -> {
          String value;
          try {
            value = placeholders.apply(text).strip();
          } catch (IllegalArgumentException e) {
            throw error(name + " cannot be resolved: " + e.getMessage(), e);
          }
          if (!value.isEmpty() && !value.equalsIgnoreCase(UNSET.get(name))) {
            resolved.put(name, value);
          }
        });
    return new ConfigElement(
        kind, resolved, children.stream().map(c -> c.resolve(placeholders)).toList(), source);
  }

  public @Nullable String get(String attribute) {
    return attributes.get(attribute);
  }

  public String require(String attribute) {
    String value = get(attribute);
    if (value == null) {
      throw error(attribute + " is missing or empty", null);
    }
    return value;
  }

  /** The attribute of the setting's name, parsed; or the setting's default. */
  <T> T get(Setting<T> setting) {
    String text = get(setting.name());
    try {
      return text == null ? setting.defaultValue() : setting.parse(setting.name(), text);
    } catch (ConfigurationException e) {
      throw error(e);
    }
  }

  List<ConfigElement> children(Kind wanted) {
    return children.stream().filter(child -> child.kind == wanted).toList();
  }

  public ConfigurationException badValue(String attribute, String expected) {
    return error(ConfigurationException.badValue(attribute, require(attribute), expected));
  }

  /** The same problem, saying where it is. */
  ConfigurationException error(ConfigurationException problem) {
    ConfigurationException located = error(problem.getMessage(), problem.getCause());
    located.setStackTrace(problem.getStackTrace());
    return located;
  }

  public ConfigurationException error(@Nullable String problem, @Nullable Throwable cause) {
    return new ConfigurationException(this + ": " + problem, cause);
  }

  /** Enough to find it, and never an attribute that could hold a password. */
  @Override
  public String toString() {
    String identity =
        Stream.of("id", "interface", "name", "key")
            .filter(attributes::containsKey)
            .findFirst()
            .map(name -> " " + name + "=\"" + get(name) + '"')
            .orElse("");
    return "<dubbo:" + kind.label() + identity + "> in " + source;
  }
}
