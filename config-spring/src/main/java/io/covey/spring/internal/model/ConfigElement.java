package io.covey.spring.internal.model;

import io.covey.internal.setting.Setting;
import io.covey.rpc.ConfigurationException;
import io.covey.spring.internal.model.Treatment.Passed;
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
 * @param origins the properties that set an attribute or a parameter, by its name
 */
public record ConfigElement(
    Kind kind,
    Map<String, String> attributes,
    List<ConfigElement> children,
    String source,
    Map<String, Property> origins) {

  /** How the source of a Java object begins. */
  public static final String JAVA_OBJECT = "The object ";

  /** In Dubbo these mean "not set", so they do not override an inherited value. */
  private static final Map<String, String> UNSET =
      Map.of("timeout", "0", "delay", "0", "version", "0.0.0", "async", "false");

  public ConfigElement {
    attributes = Collections.unmodifiableMap(new TreeMap<>(attributes));
    children = List.copyOf(children);
    origins = Collections.unmodifiableMap(new TreeMap<>(origins));
  }

  public ConfigElement(
      Kind kind, Map<String, String> attributes, List<ConfigElement> children, String source) {
    this(kind, attributes, children, source, Map.of());
  }

  public ConfigElement with(String attribute, String value) {
    var changed = new HashMap<>(attributes);
    changed.put(attribute, value);
    return new ConfigElement(kind, changed, children, source, origins);
  }

  ConfigElement withOrigin(String name, Property origin) {
    var changed = new HashMap<>(origins);
    changed.put(name, origin);
    return new ConfigElement(kind, attributes, children, source, changed);
  }

  ConfigElement withChildren(List<ConfigElement> changed) {
    return new ConfigElement(kind, attributes, changed, source, origins);
  }

  /** Text that is equal for elements that say the same, wherever they are and whatever their id. */
  public String settings() {
    var rest = new TreeMap<>(attributes);
    rest.remove("id");
    return kind.label() + rest + children.stream().map(ConfigElement::settings).toList();
  }

  /**
   * Whether this provider or consumer gives defaults only to the services or references that are
   * nested in it.
   */
  boolean holdsOnlyForItsOwn() {
    return !"true".equalsIgnoreCase(get("default"))
        && children.stream().anyMatch(child -> child.kind.isEndpoint());
  }

  /**
   * A copy with placeholders replaced, values trimmed, and those that mean "not set" left out.
   *
   * @param placeholders throws {@link IllegalArgumentException} for one that has no value
   */
  public ConfigElement resolve(UnaryOperator<String> placeholders) {
    var resolved = new HashMap<String, String>();
    attributes.forEach(
        (name, text) -> {
          String value;
          try {
            value = (isJavaObject() ? text : placeholders.apply(text)).strip();
          } catch (IllegalArgumentException e) {
            throw error(name + " cannot be resolved: " + e.getMessage(), e);
          }
          if (!value.isEmpty() && !value.equalsIgnoreCase(UNSET.get(name))) {
            resolved.put(name, value);
          }
        });
    return new ConfigElement(
        kind,
        resolved,
        children.stream().map(c -> c.resolve(placeholders)).toList(),
        source,
        origins);
  }

  /** Whether it stands for an object such as a {@code RegistryConfig}, whose values are literal. */
  private boolean isJavaObject() {
    return source.startsWith(JAVA_OBJECT);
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

  /** The same problem, with the element or property that caused it at the start of the message. */
  ConfigurationException error(ConfigurationException problem) {
    return problem.withMessage(located(originOf(problem), problem.getMessage()));
  }

  public ConfigurationException error(@Nullable String problem, @Nullable Throwable cause) {
    return new ConfigurationException(located(origins.get("address"), problem), cause);
  }

  private String located(@Nullable Property origin, @Nullable String problem) {
    return (origin == null ? this : origin) + ": " + problem;
  }

  /**
   * The property that set the bad setting, or null if the element itself did. A problem that is
   * about none of the element's settings is put down to its address.
   */
  private @Nullable Property originOf(ConfigurationException problem) {
    for (var origin : origins.entrySet()) {
      String name = origin.getKey();
      String key = AttributeTable.of(kind).get(name) instanceof Passed passed ? passed.key() : name;
      if (problem.isAbout(name) || problem.isAbout(key)) {
        return origin.getValue();
      }
    }
    return attributes.keySet().stream().anyMatch(problem::isAbout) ? null : origins.get("address");
  }

  /** Names the element and where it was written. Shows no attribute that could hold a password. */
  @Override
  public String toString() {
    if (isJavaObject()) {
      return source;
    } else if (source.startsWith("@")) {
      return kind == Kind.METHOD ? "@Method(name = \"" + get("name") + "\") in " + source : source;
    }
    String identity =
        Stream.of("id", "interface", "name", "key")
            .filter(attributes::containsKey)
            .findFirst()
            .map(name -> " " + name + "=\"" + get(name) + '"')
            .orElse("");
    return "<dubbo:" + kind.label() + identity + "> in " + source;
  }
}
