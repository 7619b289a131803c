package io.covey.spring.internal.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lays properties over the declared elements, and makes the elements that only they describe. */
final class PropertyOverlay {
  private static final Set<Kind> ADDRESSED =
      Set.of(Kind.REGISTRY, Kind.CONFIG_CENTER, Kind.METADATA_REPORT);
  private static final Pattern PAIR = Pattern.compile("\\{([^:{}]+):([^{}]*)}");

  private final List<Property> properties;
  private final UnaryOperator<String> placeholders;
  private final Set<Property> used = new HashSet<>();

  /** Takes the properties with the strongest first. */
  PropertyOverlay(List<Property> properties, UnaryOperator<String> placeholders) {
    this.properties = properties;
    this.placeholders = placeholders;
  }

  /**
   * Adds an empty element for each one that only properties describe. For example, {@code
   * dubbo.registry.address} adds a registry if none is declared.
   */
  List<ConfigElement> complete(List<ConfigElement> declared) {
    var elements = new ArrayList<>(declared);
    for (Kind kind : Kind.values()) {
      if (!kind.hasOwnKeys()) {
        continue;
      }
      // Dotted keys come before environment variables, because only they keep an id's exact
      // spelling.
      for (boolean variables : List.of(false, true)) {
        for (Property property : properties) {
          if (property.isVariable() == variables) {
            addNamed(elements, kind, property);
          }
        }
      }
      if (elements.stream().noneMatch(e -> e.kind() == kind && !e.holdsOnlyForItsOwn())) {
        String prefix = "dubbo." + kind.label();
        properties.stream()
            .filter(property -> describes(property.after(prefix), kind))
            .findFirst()
            .ifPresent(p -> elements.add(bare(kind, Map.of(), p)));
      }
    }
    return elements;
  }

  private void addNamed(List<ConfigElement> elements, Kind kind, Property property) {
    String rest = property.after("dubbo." + kind.plural());
    if (rest == null
        || elements.stream()
            .anyMatch(e -> e.kind() == kind && property.after(ownPrefix(e)) != null)) {
      return;
    }
    String[] parts = property.splitFirst(rest);
    if (parts.length == 2 && describes(parts[1], kind)) {
      String id = property.isVariable() ? parts[0].toLowerCase(Locale.ROOT) : parts[0];
      elements.add(bare(kind, Map.of("id", id), property));
    }
  }

  private static ConfigElement bare(Kind kind, Map<String, String> attributes, Property cause) {
    return new ConfigElement(kind, attributes, List.of(), cause.source());
  }

  /** Whether a key that ends like this is reason enough to make an element. */
  private static boolean describes(@Nullable String rest, Kind kind) {
    if (rest == null) {
      return false;
    }
    if (ADDRESSED.contains(kind)) {
      return rest.equalsIgnoreCase("address");
    }
    return !kind.isHonoured()
        || kind.attribute(rest) != null
        || Property.normalize(rest).startsWith("parameters");
  }

  /**
   * Applies the properties to an element. As in Dubbo, an element with keys of its own, such as
   * {@code dubbo.registries.north.*}, ignores the general ones, such as {@code dubbo.registry.*}.
   */
  ConfigElement apply(ConfigElement element) {
    Kind kind = element.kind();
    String own = ownPrefix(element);
    boolean general = kind.hasOwnKeys() && properties.stream().allMatch(p -> p.after(own) == null);
    String prefix = general ? "dubbo." + kind.label() : own;
    ConfigElement result =
        element.withChildren(
            element.children().stream().map(c -> c.kind().isEndpoint() ? apply(c) : c).toList());
    // Overriding properties are applied weakest first, so the strongest is written last. Those that
    // only fill gaps follow, strongest first, so the strongest fills the gap.
    var ordered = new ArrayDeque<Property>();
    for (Property property : properties) {
      if (property.fillsGaps()) {
        ordered.addLast(property);
      } else {
        ordered.addFirst(property);
      }
    }
    for (Property property : ordered) {
      String rest = property.after(prefix);
      if (rest != null && isOverridden(property, kind, prefix)) {
        used.add(property);
      } else if (rest != null) {
        result = set(result, rest, property);
      }
    }
    return result;
  }

  /** As in Spring, a value that does not count need not resolve. */
  private boolean isOverridden(Property property, Kind kind, String prefix) {
    String attribute = attributeOf(property, kind, prefix);
    return attribute != null
        && properties.stream()
            .takeWhile(stronger -> !stronger.equals(property))
            .filter(
                stronger ->
                    !stronger.fillsGaps() && attribute.equals(attributeOf(stronger, kind, prefix)))
            .anyMatch(stronger -> !resolve(stronger, stronger.value()).isEmpty());
  }

  private static @Nullable String attributeOf(Property property, Kind kind, String prefix) {
    String rest = property.after(prefix);
    return rest == null || !kind.isHonoured() ? null : kind.attribute(rest);
  }

  private static String ownPrefix(ConfigElement element) {
    Kind kind = element.kind();
    if (kind.isEndpoint()) {
      return "dubbo." + kind.label() + '.' + element.require("interface");
    }
    String id = element.attributes().getOrDefault("id", element.get("name"));
    return "dubbo." + kind.plural() + '.' + Objects.requireNonNullElse(id, "default");
  }

  private ConfigElement set(ConfigElement element, String rest, Property property) {
    Kind kind = element.kind();
    if (!kind.isHonoured()) {
      used.add(property);
      return element;
    }
    String attribute = kind.attribute(rest);
    if (attribute != null) {
      // The bean of a service or reference has its name and type by now.
      if (kind.isEndpoint() && Set.of("id", "interface", "class").contains(attribute)) {
        return element;
      }
      boolean ignored = AttributeTable.of(kind).get(attribute) instanceof Treatment.Harmless;
      String value = resolve(property, ignored ? property.value() : property.readableValue());
      return value.isEmpty() || (property.fillsGaps() && element.get(attribute) != null)
          ? element
          : element.with(attribute, value).withOrigin(attribute, property);
    }
    String[] parts = property.splitFirst(rest);
    if (parts[0].equalsIgnoreCase("parameters")) {
      return parts.length == 1
          ? setParameters(element, property)
          : setParameter(element, parameterKey(parts[1], property), valueOf(property), property);
    }
    return kind.isEndpoint() && parts.length == 2 && describes(parts[1], Kind.METHOD)
        ? setInMethod(element, parts[0], parts[1], property)
        : element;
  }

  private static String parameterKey(String written, Property property) {
    return property.isVariable() ? written.toLowerCase(Locale.ROOT).replace('_', '.') : written;
  }

  private ConfigElement setParameters(ConfigElement element, Property property) {
    String value = valueOf(property);
    if (!PAIR.matcher(value).replaceAll("").matches("[\\[\\]{},\\s]*")) {
      throw property.error("expected a list such as [{key:value},{other:value}]");
    }
    ConfigElement result = element;
    for (Matcher pair = PAIR.matcher(value); pair.find(); ) {
      result = setParameter(result, pair.group(1).strip(), pair.group(2).strip(), property);
    }
    return result;
  }

  private static ConfigElement setParameter(
      ConfigElement element, String key, String value, Property property) {
    if (property.fillsGaps() && ElementParameters.of(element).containsKey(key)) {
      return element;
    }
    var children = new ArrayList<>(element.children());
    children.add(bare(Kind.PARAMETER, Map.of("key", key, "value", value), property));
    return element.withChildren(children).withOrigin(key, property);
  }

  private ConfigElement setInMethod(
      ConfigElement endpoint, String name, String rest, Property property) {
    var children = new ArrayList<>(endpoint.children());
    for (int i = 0; i < children.size(); i++) {
      ConfigElement child = children.get(i);
      String declared = child.kind() == Kind.METHOD ? child.require("name") : "";
      if (property.isVariable() ? name.equalsIgnoreCase(declared) : name.equals(declared)) {
        children.set(i, set(child, rest, property));
        return endpoint.withChildren(children);
      }
    }
    if (property.isVariable()) {
      return endpoint; // A variable's name does not keep the method's letter case.
    }
    var method = new ConfigElement(Kind.METHOD, Map.of("name", name), List.of(), "" + property);
    children.add(set(method, rest, property));
    return endpoint.withChildren(children);
  }

  private String valueOf(Property property) {
    return resolve(property, property.readableValue());
  }

  private String resolve(Property property, String value) {
    used.add(property);
    try {
      return placeholders.apply(value).strip();
    } catch (IllegalArgumentException e) {
      throw property.error("it cannot be resolved: " + e.getMessage());
    }
  }

  /** Describes the properties that look as if they should set something, but do not. */
  List<String> unused() {
    return properties.stream()
        .filter(property -> !used.contains(property))
        .flatMap(property -> UnusedProperty.describe(property).stream())
        .toList();
  }
}
